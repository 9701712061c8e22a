using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>From best to worst.</summary>
internal enum Purity
{
    Pure,
    Unknown,
    HasEffects,
}

/// <summary>
/// Finds out whether calling a lambda changes anything, through the methods that it calls too. Being pure allows shortcuts and having
/// effects can be a compile error, so either is said only when it is plain to see.
/// </summary>
internal sealed class Effects
{
    private const int MostCallees = 24;

    private readonly HashSet<ISymbol> _visited = new(SymbolEqualityComparer.Default);
    private readonly List<Callable> _frames = [];
    private IOperation? _step;
    private bool _isThisOutside = true, _isLazy;

    public Purity Purity { get; private set; }

    /// <summary>The part of the lambda that has an effect.</summary>
    public IOperation? Cause { get; private set; }

    /// <summary>Whether it reads a variable from outside.</summary>
    public bool Captures { get; private set; }

    private bool IsInCallee => _frames.Count > 1;

    public static Effects Of(Callable lambda)
    {
        var effects = new Effects();
        effects.Visit(lambda);
        return effects;
    }

    private void Visit(Callable callable)
    {
        _frames.Add(callable);
        Note(callable.Symbol.IsAsync ? Purity.Unknown : Purity.Pure);
        VisitAll(callable.Body);
        _frames.RemoveAt(_frames.Count - 1);
    }

    private void VisitAll(IOperation body)
    {
        _step = IsInCallee ? _step : body;
        Visit(body);

        // What fills a cache happens once, however often the lambda is called.
        bool wasLazy = _isLazy;
        _isLazy |= body is ICoalesceAssignmentOperation
            || (body is IConditionalOperation && _frames[^1].Symbol.MethodKind == MethodKind.PropertyGet);
        foreach (var part in body.ChildOperations)
        {
            VisitAll(part);
        }

        _isLazy = wasLazy;
    }

    private void Visit(IOperation operation)
    {
        switch (operation)
        {
            case IIncrementOrDecrementOperation step:
                Write(step.Target, Purity.HasEffects);
                break;
            case IAssignmentOperation assignment:
                // A method that only stores a value is most often filling a cache, which changes no answer.
                Write(assignment.Target, assignment is ICompoundAssignmentOperation
                    || !(IsInCallee || assignment is ICoalesceAssignmentOperation)
                    ? Purity.HasEffects
                    : Purity.Unknown);
                break;
            case IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } argument:
                Write(argument.Value, argument.Parameter.RefKind == RefKind.Ref ? Purity.HasEffects : Purity.Unknown);
                break;
            case IInvocationOperation call:
                Call(call.TargetMethod, call.Instance ?? call.Arguments.FirstOrDefault()?.Value, call);
                break;
            case IMethodReferenceOperation reference:
                Call(reference.Method, reference.Instance, reference);
                break;
            case IObjectCreationOperation { Constructor: { } constructor } creation:
                Construct(constructor, creation);
                break;
            case IPropertyReferenceOperation reference:
                Get(reference);
                break;
            case IBinaryOperation { OperatorMethod: { } method } when !method.IsImplicitlyDeclared
                && !method.DeclaringSyntaxReferences.IsEmpty:
                Call(method, null, operation);
                break;
            case IConversionOperation { OperatorMethod: { DeclaringSyntaxReferences.IsEmpty: false } method }:
                Call(method, null, operation);
                break;
            case ILocalReferenceOperation { Local.IsConst: false } or IParameterReferenceOperation
                or IFieldReferenceOperation { Field.IsConst: false }:
                Read(operation);
                break;
            case IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }:
                Captures |= !IsInCallee;
                break;
            case IAwaitOperation or ILockOperation or IInvalidOperation or IDynamicInvocationOperation or IDynamicMemberReferenceOperation
                or IEventAssignmentOperation or IFunctionPointerInvocationOperation:
                Note(Purity.Unknown);
                break;
        }
    }

    private void Read(IOperation reference)
    {
        ISymbol variable = reference switch
        {
            ILocalReferenceOperation local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            _ => ((IFieldReferenceOperation)reference).Field,
        };
        bool isForeign = variable is IFieldSymbol ? variable.IsStatic : !IsOwn(variable);
        Captures |= isForeign;

        // A delegate may have been given another target since, so its first one can only show that there are effects.
        if (reference.Type?.TypeKind == TypeKind.Delegate && (isForeign || variable is IFieldSymbol))
        {
            Note(Purity.Unknown);
            if (Callable.InitialValueOf(variable, reference) is { } value && Callable.Of(value) is { } target
                && _visited.Add(target.Symbol))
            {
                Visit(target);
            }
        }
    }

    private void Get(IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        Captures |= property.IsStatic;
        if (property.Type.TypeKind == TypeKind.Delegate)
        {
            Note(Purity.Unknown);
        }
        else if (property.KeyOf() is null && !property.ContainingType.IsHandle()
            && property.GetMethod is { DeclaringSyntaxReferences.IsEmpty: false } getter
            && Callable.Of(getter, reference) is { } body)
        {
            Enter(body, reference.Instance);
        }
    }

    private void Construct(IMethodSymbol constructor, IOperation creation)
    {
        var type = constructor.ContainingType;
        if (type.DeclaringSyntaxReferences.IsEmpty || type.IsRow())
        {
            Note(KnownMethods.PurityOf(constructor));
            return;
        }

        if (Callable.Of(constructor, creation) is { } body)
        {
            Enter(body, creation);
        }

        // Initializers run with every constructor.
        foreach (var member in type.GetMembers().Where(member => member is (IFieldSymbol or IPropertySymbol) and { IsStatic: false }))
        {
            if (Callable.InitialValueOf(member, creation) is { } value && _visited.Add(member))
            {
                Visit(new Callable(constructor, value));
            }
        }
    }

    private void Call(IMethodSymbol method, IOperation? target, IOperation call)
    {
        if (method.MethodKind == MethodKind.DelegateInvoke || (method.IsImplicitlyDeclared && method.ContainingType.IsRecord))
        {
            return;
        }

        if (KnownMethods.ChangesItsTarget(method))
        {
            Note(target is not null && IsFresh(target) ? Purity.Pure
                : (IsInCallee && method.ReturnsVoid) || method.Name == "GetOrAdd" || !IsOutside(target) ? Purity.Unknown
                : Purity.HasEffects);
        }
        else if (!IsGenerated(method) && Callable.Of(method, call) is { } body)
        {
            Enter(body, method.IsStatic || method.MethodKind == MethodKind.LocalFunction ? null : target);
        }
        else
        {
            // What a helper prints or logs changes no answer.
            var purity = method.MethodKind == MethodKind.Constructor && method.IsImplicitlyDeclared
                ? Purity.Pure
                : KnownMethods.PurityOf(method);
            bool isPrivate = !method.IsStatic && !IsOutside(target) && target?.Bare() is not IObjectCreationOperation { Arguments: [] };
            Note(purity == Purity.HasEffects && ((IsInCallee && method.ReturnsVoid) || isPrivate) ? Purity.Unknown : purity);
        }

        static bool IsGenerated(IMethodSymbol method) =>
            method.Name is "ToRecord" or "Equals" or "GetHashCode" or "ToString" && method.ContainingType.IsRow();
    }

    private void Enter(Callable callee, IOperation? receiver)
    {
        if (_visited.Count >= MostCallees)
        {
            Note(Purity.Unknown);
        }
        else if (_visited.Add(callee.Symbol))
        {
            (bool outer, _isThisOutside) = (_isThisOutside, receiver is null ? _isThisOutside : IsOutside(receiver));
            Visit(callee);
            _isThisOutside = outer;
        }
    }

    private void Write(IOperation target, Purity otherwise)
    {
        bool isHarmless = target.Bare() switch
        {
            ILocalReferenceOperation local => IsOwn(local.Local) && !local.Local.IsRef,
            IParameterReferenceOperation parameter => IsOwn(parameter.Parameter),
            IMemberReferenceOperation { Instance: { } owner } => IsFresh(owner),
            IArrayElementReferenceOperation element => IsFresh(element.ArrayReference),
            ITupleOperation tuple => tuple.Elements.All(element => element is IDeclarationExpressionOperation or IDiscardOperation),
            var other => other is IDeclarationExpressionOperation or IDiscardOperation,
        };
        Note(isHarmless ? Purity.Pure : IsOutside(target) ? otherwise : Purity.Unknown);
    }

    /// <summary>Whether a variable or an object is certain to outlast this call of the lambda.</summary>
    private bool IsOutside(IOperation? value) => value?.Bare() switch
    {
        ILocalReferenceOperation local => !IsOwn(local.Local),
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter
            when !IsOwn(parameter.Parameter) => _isThisOutside,
        IParameterReferenceOperation parameter => !IsOwn(parameter.Parameter),
        IMemberReferenceOperation member => member.Instance is null || IsOutside(member.Instance),
        IArrayElementReferenceOperation element => IsOutside(element.ArrayReference),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => _isThisOutside,
        ITupleOperation tuple => tuple.Elements.Any(IsOutside),
        _ => false,
    };

    /// <summary>Whether a value is an object that this call of the lambda made.</summary>
    private bool IsFresh(IOperation value) => value.Bare() switch
    {
        IObjectCreationOperation or IArrayCreationOperation or ICollectionExpressionOperation => true,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => true,
        IInstanceReferenceOperation => _frames[^1].Symbol.MethodKind == MethodKind.Constructor && IsInCallee,
        IInvocationOperation { TargetMethod.Name: "ToList" or "ToArray" or "ToDictionary" or "ToHashSet" or "Split" } => true,
        IInvocationOperation { Type.Name: "StringBuilder", Instance: { } builder } => IsFresh(builder),
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } } =>
            true,
        ILocalReferenceOperation { Local: var local } => IsOwn(local) && (local.Type.IsValueType
            || (Callable.InitialValueOf(local, value) is { } initial && initial.Bare() is not ILocalReferenceOperation
                && IsFresh(initial))),
        _ => false,
    };

    private bool IsOwn(ISymbol variable)
    {
        for (var owner = variable.ContainingSymbol; owner is IMethodSymbol; owner = owner.ContainingSymbol)
        {
            if (_frames.Exists(frame => frame.Symbol.Is(owner)))
            {
                return true;
            }
        }

        return false;
    }

    private void Note(Purity purity)
    {
        purity = _isLazy && purity == Purity.HasEffects ? Purity.Unknown : purity;
        if (purity > Purity)
        {
            (Purity, Cause) = (purity, _step);
        }
    }
}
