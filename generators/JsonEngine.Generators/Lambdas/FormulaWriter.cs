using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>
/// Writes a lambda that captures nothing as terms of the plan. It gives null for whatever the plan would not compute exactly alike.
/// </summary>
internal sealed partial class FormulaWriter(IParameterSymbol row)
{
    private readonly Dictionary<ISymbol, string?> _variables = new(SymbolEqualityComparer.Default);

    /// <summary>The formula of any lambda: a column, a calculation, or the members of a projection.</summary>
    /// <param name="result">What it returns.</param>
    /// <param name="joinKey">For a join, the key: any member may depend on that, and none can be made without it.</param>
    public string? Whole(IOperation result, Callable? joinKey = null)
    {
        if (Members(result) is not { } members)
        {
            return joinKey is null ? Column(result) ?? Value(result) ?? KeyPart(result) ?? Decimal(result) : null;
        }

        // A variable that one member declares may carry a column into another.
        bool isTraceable = !result.Descendants().OfType<ILocalReferenceOperation>().Any(use => members.Any(member =>
            use.Local.DeclaringSyntaxReferences.Any(place => member.Value.Syntax.Span.Contains(place.Span))
                && !member.Value.Syntax.Span.Contains(use.Syntax.Span)));
        var parts = members.SelectMany(member => (string?[])
        [
            Terms.Constant(member.Name),
            Column(member.Value)
                ?? Computed(Value(member.Value) ?? KeyPart(member.Value) ?? Decimal(member.Value), ReadsOf(member.Value, KeyReads())),
        ]);
        return isTraceable
            ? Terms.Of("Members", [.. parts, .. joinKey is null ? [] : (string?[])[Terms.Constant(""), Computed(null, KeyReads())]])
            : null;

        ColumnReads KeyReads() => joinKey is null ? new() : new ColumnReads().Add(joinKey);

        static string? Computed(string? formula, ColumnReads reads) =>
            reads.Escapes ? null : Terms.Of("Computed", [formula ?? Terms.Of("Unknown"), .. reads.Uses.Select(Terms.Read)]);
    }

    /// <summary>The formula of what a row adds to a fold's total.</summary>
    public string? Share(IOperation step, IParameterSymbol total)
    {
        _variables[total] = KindOf(total.Type) == SpecialType.System_Decimal ? DecimalConstant(0)
            : Terms.Constant(KindOf(total.Type) == SpecialType.System_Double ? 0.0 : (object)0L);
        return Value(step) ?? Decimal(step);
    }

    /// <summary>The formula of a <c>SelectMany</c>: an array that is never null, or is empty where it would be.</summary>
    public string? Elements(IOperation result) => result.Bare() switch
    {
        ICoalesceOperation choice when choice.WhenNull.Bare() is ICollectionExpressionOperation { Elements: [] }
            or IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType.Name: "Array" or "Enumerable" } } =>
                Column(choice.Value.Bare()),
        var list => MayBeNull(list) ? null : Column(list),
    };

    /// <summary>Of a condition that has no formula, those of its <c>&amp;&amp;</c> terms that have one and cannot fail.</summary>
    public string? Implied(IOperation condition) => condition is IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd } both
        ? (Implied(both.LeftOperand),
            Implied(both.RightOperand)) switch
        { ({ } left, { } right) => Terms.Of("And", left, right), var (left, right) => left ?? right }
        : Value(condition) is { } term && !Terms.MayThrow(term) ? term : null;

    /// <summary>Whether a result is nothing but columns whose values are equal just when the plan takes them to be.</summary>
    public bool IsColumns(IOperation result) => (Members(result)?.Select(member => member.Value) ?? [result]).All(value =>
        Column(value) is not null && value.Type.WithoutNullable() is { } type
            && (IsPlain(type) || type.TypeKind == TypeKind.Enum || type.IsSystem("DateOnly")));

    private static (string Name, IOperation Value)[]? Members(IOperation result) => result switch
    {
        IAnonymousObjectCreationOperation { Initializers.IsEmpty: false } creation =>
            [.. creation.Initializers.OfType<ISimpleAssignmentOperation>()
                .Select(member => (((IPropertyReferenceOperation)member.Target).Property.Name, member.Value))],
        ITupleOperation { Elements.Length: < 8 } tuple => [.. tuple.Elements.Select((element, index) => ($"Item{index + 1}", element))],
        IConversionOperation { Conversion.IsIdentity: true } same => Members(same.Operand),
        _ => null,
    };

    private static SpecialType KindOf(ITypeSymbol? type) => type.WithoutNullable()?.SpecialType ?? SpecialType.None;

    private static bool IsPlain(ITypeSymbol? type) =>
        type.WithoutNullable().IsSystem("DateTimeOffset") || KindOf(type) is SpecialType.System_Boolean
        or SpecialType.System_Int32 or SpecialType.System_Int64 or SpecialType.System_Double or SpecialType.System_String;

    private static bool IsNullable(ITypeSymbol? type) => type?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    private static bool IsList(ITypeSymbol? type) => type?.Name == "IReadOnlyList";

    private bool MayBeNull(IOperation value) => value switch
    {
        _ when IsPick(value) => false,
        IConditionalAccessInstanceOperation or IInstanceReferenceOperation => false,
        IPropertyReferenceOperation { Property: var property } when property.KeyOf() is not null =>
            IsNullable(property.Type) || property.NullableAnnotation == NullableAnnotation.Annotated,
        IPropertyReferenceOperation { Property: { ContainingType.IsAnonymousType: true } member } when member.Type.IsRow() => false,
        IParameterReferenceOperation when value.Type.IsRow() || value.Type is { IsAnonymousType: true } => false,
        _ => value.Type is not { IsValueType: true } || IsNullable(value.Type),
    };

    private static IOperation? Receiver(IConditionalAccessInstanceOperation instance)
    {
        IOperation inner = instance;
        for (; inner.Parent is { } outer; inner = outer)
        {
            if (outer is IConditionalAccessOperation access && access.WhenNotNull == inner)
            {
                return access.Operation;
            }
        }

        return null;
    }

    private string? Column(IOperation value) =>
        Path(value) is { } keys && (keys.Length > 0 || IsPlain(value.Type) || Group is not null) ? Terms.Column(keys) : null;

    /// <summary>The keys that lead to a column, where no step can throw.</summary>
    private string[]? Path(IOperation? value) => value switch
    {
        IParameterReferenceOperation reference when reference.Parameter.Is(row) && Group is null => [],
        IParameterReferenceOperation reference when reference.Parameter.Is(Element) => [ColumnReads.ElementKey],
        IParameterReferenceOperation reference when _paths.TryGetValue(reference.Parameter, out string[]? keys) => keys,
        IInvocationOperation when IsPick(value) => PathOfPick(value),
        IMemberReferenceOperation { Instance: { } owner } member when !MayBeNull(owner) && Path(owner) is { } keys
            && ColumnReads.StepOf(member.Member, isFirst: keys.Length == 0) is { } step => [.. keys, step],
        IConditionalAccessOperation access => Path(access.WhenNotNull),
        IConditionalAccessInstanceOperation instance => Path(Receiver(instance)),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput } => _patternPath,
        _ => null,
    };

    /// <summary>Any value, as far as it is only tested for null.</summary>
    private string? Anything(IOperation value) => Column(value.Bare()) ?? Value(value);

    private string? Value(IOperation value) => !IsPlain(value.Type) && !value.IsNullConstant() ? null
        : value.ConstantValue.HasValue ? Terms.Constant(value.ConstantValue.Value)
        : Column(value) ?? OfGroup(value) ?? value switch
        {
            ILocalReferenceOperation local => _variables.TryGetValue(local.Local, out string? bound) ? bound : null,
            IParameterReferenceOperation reference => _variables.TryGetValue(reference.Parameter, out string? bound) ? bound : null,
            IConversionOperation { OperatorMethod: null } conversion when !conversion.IsChecked || conversion.Conversion.IsImplicit =>
                Convert(conversion.Operand, conversion.Type),
            IInvocationOperation call when call.TargetMethod.ContainingType.IsSystem("Math") => MathCall(call),
            IPropertyReferenceOperation { Instance: { } owner } member => Property(member.Property.Name, owner),
            IInvocationOperation call => Call(call),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, IsLifted: false } not => Terms.Of("Not", Value(not.Operand)),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Minus } minus => KindOf(minus.Type) == SpecialType.System_Double
                ? Terms.Of("Multiply", Value(minus.Operand), Terms.Constant(-1.0))
                : minus.IsChecked ? null : Wrapped(Terms.Of("Subtract", Terms.Constant(0L), Value(minus.Operand)), minus.Type),
            IBinaryOperation binary => Binary(binary),
            ICoalesceOperation choice => Terms.Of(
                "Coalesce", Widen(Value(choice.Value), KindOf(choice.Value.Type), KindOf(choice.Type)), Value(choice.WhenNull)),
            IConditionalOperation { WhenFalse: { } otherwise } choice =>
                Terms.Of("Conditional", Value(choice.Condition), Value(choice.WhenTrue), Value(otherwise)),
            IConditionalAccessOperation access =>
                Terms.Of("Conditional", Terms.Of("IsNull", Anything(access.Operation)), Terms.Constant(null), Value(access.WhenNotNull)),
            IIsPatternOperation test => Match(test.Value, test.Pattern),
            IIsTypeOperation test when test.TypeOperand.Is(test.ValueOperand.Bare().Type.WithoutNullable()) =>
                Terms.IsPresent(Anything(test.ValueOperand)),
            ISwitchExpressionOperation choice => Switch(choice, Value),
            _ => null,
        };

    private static string? Widen(string? term, SpecialType from, SpecialType to) => (from, to) switch
    {
        (SpecialType.System_Int32, SpecialType.System_Int64) => term,
        (SpecialType.System_Int64, SpecialType.System_Int32) => Terms.Of("ToInt32", term),
        (SpecialType.System_Double, SpecialType.System_Int32 or SpecialType.System_Int64) =>
            Terms.Of("ToWhole", term, Terms.Constant(to == SpecialType.System_Int32 ? 32 : 64)),
        (SpecialType.System_Int32 or SpecialType.System_Int64, SpecialType.System_Double) => Terms.Of("ToNumber", term),
        _ => from == to ? term : null,
    };

    private static string? Wrapped(string? term, ITypeSymbol? type) =>
        KindOf(type) == SpecialType.System_Int32 ? Terms.Of("ToInt32", term) : term;

    private string? Convert(IOperation operand, ITypeSymbol? type)
    {
        if (operand.IsNullConstant())
        {
            return Terms.Constant(null);
        }

        if (operand.ConstantValue.Value is int or long && KindOf(type) == SpecialType.System_Double)
        {
            return Terms.Constant(System.Convert.ToDouble(operand.ConstantValue.Value, null));
        }

        string? term = IsNullable(operand.Type) && !IsNullable(type) ? Terms.Of("Value", Value(operand)) : Value(operand);
        return Widen(term, KindOf(operand.Type), KindOf(type));
    }

    private string? Present(IOperation value) => MayBeNull(value) ? Terms.Of("Value", Anything(value)) : Anything(value);

    private string? Binary(IBinaryOperation binary)
    {
        var (kind, left, right) = (binary.OperatorKind, binary.LeftOperand, binary.RightOperand);
        if (kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals && (left.IsNullConstant() || right.IsNullConstant()))
        {
            string? isNull = Terms.Of("IsNull", Anything(left.IsNullConstant() ? right : left));
            return kind == BinaryOperatorKind.Equals ? isNull : Terms.Of("Not", isNull);
        }

        // The plan has 64-bit integers that wrap, and gives null for a division by zero.
        bool isExact = KindOf(binary.Type) == SpecialType.System_Double
            || (KindOf(binary.Type) is SpecialType.System_Int64 or SpecialType.System_Int32 && !binary.IsChecked
            && (kind is not (BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder)
                || right.Bare().ConstantValue.Value is int and > 0 or long and > 0));
        return kind switch
        {
            BinaryOperatorKind.ConditionalAnd => Terms.Of("And", Value(left), Value(right)),
            BinaryOperatorKind.ConditionalOr => Terms.Of("Or", Value(left), Value(right)),
            BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide
                or BinaryOperatorKind.Remainder =>
                isExact ? Wrapped(Terms.Of(kind.ToString(), Value(left), Value(right)), binary.Type) : null,
            _ when IsSpan(left.Type) && IsSpan(right.Type) => Compare(kind, Span(left), Span(right)),
            _ => Compare(kind, Value(left), Value(right)),
        };
    }

    private static string? Compare(BinaryOperatorKind kind, string? left, string? right) => kind switch
    {
        BinaryOperatorKind.Equals => Terms.Of("Equal", left, right),
        BinaryOperatorKind.NotEquals => Terms.Of("Not", Terms.Of("Equal", left, right)),
        BinaryOperatorKind.LessThan => Terms.Of("Less", left, right),
        BinaryOperatorKind.LessThanOrEqual => Terms.Of("LessOrEqual", left, right),
        BinaryOperatorKind.GreaterThan => Terms.Of("Less", right, left),
        BinaryOperatorKind.GreaterThanOrEqual => Terms.Of("LessOrEqual", right, left),
        _ => null,
    };
}
