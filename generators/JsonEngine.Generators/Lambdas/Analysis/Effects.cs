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

/// <summary>Finds out whether calling a lambda changes anything, through the methods that it calls too.</summary>
internal sealed class Effects
{
    private const int MostCallees = 24;

    private readonly HashSet<ISymbol> _visited = new(SymbolEqualityComparer.Default);
    private readonly List<Callable> _frames = [];
    private IOperation? _step;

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
        foreach (var operation in body.DescendantsAndSelf())
        {
            _step = IsInCallee ? _step : operation;
            Visit(operation);
        }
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
                Write(assignment.Target, assignment is ICompoundAssignmentOperation || !(IsInCallee || assignment is ICoalesceAssignmentOperation)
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
            case IBinaryOperation { OperatorMethod: { } method } when !method.IsImplicitlyDeclared && !method.DeclaringSyntaxReferences.IsEmpty:
                Call(method, null, operation);
                break;
            case IConversionOperation { OperatorMethod: { DeclaringSyntaxReferences.IsEmpty: false } method }:
                Call(method, null, operation);
                break;
            case ILocalReferenceOperation { Local.IsConst: false } or IParameterReferenceOperation or IFieldReferenceOperation { Field.IsConst: false }:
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
            if (Callable.InitialValueOf(variable, reference) is { } value && Callable.Of(value) is { } target && _visited.Add(target.Symbol))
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
        else if (property.KeyOf() is null && !property.ContainingType.IsHandle() && property.GetMethod is { DeclaringSyntaxReferences.IsEmpty: false } getter
            && Callable.Of(getter, reference) is { } body)
        {
            Enter(body);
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
            Enter(body);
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
            Note(target is not null && IsFresh(target) ? Purity.Pure : IsInCallee && method.ReturnsVoid ? Purity.Unknown : Purity.HasEffects);
        }
        else if (!IsGenerated(method) && Callable.Of(method, call) is { } body)
        {
            Enter(body);
        }
        else
        {
            // What a helper prints or logs changes no answer.
            var purity = method.MethodKind == MethodKind.Constructor && method.IsImplicitlyDeclared ? Purity.Pure : KnownMethods.PurityOf(method);
            Note(purity == Purity.HasEffects && IsInCallee && method.ReturnsVoid ? Purity.Unknown : purity);
        }

        static bool IsGenerated(IMethodSymbol method) =>
            method.Name is "ToRecord" or "Equals" or "GetHashCode" or "ToString" && method.ContainingType.IsRow();
    }

    private void Enter(Callable callee)
    {
        if (_visited.Count >= MostCallees)
        {
            Note(Purity.Unknown);
        }
        else if (_visited.Add(callee.Symbol))
        {
            Visit(callee);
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
        Note(isHarmless ? Purity.Pure : otherwise);
    }

    /// <summary>Whether a value is an object that this call of the lambda made.</summary>
    private bool IsFresh(IOperation value) => value.Bare() switch
    {
        IObjectCreationOperation or IArrayCreationOperation or ICollectionExpressionOperation => true,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => true,
        IInstanceReferenceOperation => _frames[^1].Symbol.MethodKind == MethodKind.Constructor && IsInCallee,
        IInvocationOperation { TargetMethod.Name: "ToList" or "ToArray" or "ToDictionary" or "ToHashSet" or "Split" } => true,
        IInvocationOperation { Type.Name: "StringBuilder", Instance: { } builder } => IsFresh(builder),
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } } => true,
        ILocalReferenceOperation { Local: var local } => IsOwn(local) && (local.Type.IsValueType
            || (Callable.InitialValueOf(local, value) is { } initial && initial.Bare() is not ILocalReferenceOperation && IsFresh(initial))),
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
        if (purity > Purity)
        {
            (Purity, Cause) = (purity, _step);
        }
    }
}
