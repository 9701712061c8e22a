using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>Tells the parts of a lambda that only rise, or only fall, with one property of its row.</summary>
internal sealed class Monotony(IMethodSymbol lambda)
{
    public static bool IsWhole(IOperation value) => KindOf(value) is SpecialType.System_Int32 or SpecialType.System_Int64;

    /// <summary>Whether an operator is the language's or .NET's, and so means what it seems to.</summary>
    public static bool IsBuiltIn(IBinaryOperation binary) =>
        binary.OperatorMethod?.ContainingType is not { } type || type.IsSystem(type.Name);

    // Integers wrap around, so of their arithmetic only division keeps the order. A time that overflows throws, and a cast saturates.
    public bool Holds(IOperation value) => value switch
    {
        IPropertyReferenceOperation { Instance: { } owner } member when member.Property.KeyOf() is not null => IsRow(owner),
        IPropertyReferenceOperation { Property: { Name: "Value", ContainingType.Name: "Nullable" }, Instance: { } owner } => Holds(owner),
        IPropertyReferenceOperation { Property.Name: var name, Instance: { } span } => span.Type.IsSystem("TimeSpan")
            && (name is "Days" or "Ticks" || name.StartsWith("Total", StringComparison.Ordinal)) && Holds(span),
        ICoalesceOperation choice => IsFixed(choice.WhenNull) && Converts(choice.Value, choice),
        IConversionOperation { OperatorMethod: null } conversion => Converts(conversion.Operand, conversion),
        IBinaryOperation { OperatorKind: var kind, LeftOperand: var left, RightOperand: var right } binary => kind switch
        {
            BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply =>
                (IsFractional(binary) || IsTemporal(binary)) && IsBuiltIn(binary)
                && ((IsFixed(right) && Holds(left)) || (IsFixed(left) && Holds(right))),
            BinaryOperatorKind.Divide => IsBuiltIn(binary) && IsFixed(right) && Holds(left),
            _ => false,
        },
        IInvocationOperation { TargetMethod: { Name: "Floor" or "Ceiling" or "Round" or "Truncate" } method, Arguments: [var only] } =>
            method.ContainingType.IsSystem("Math") && Holds(only.Value),
        _ => false,
    };

    /// <summary>Whether a value is the row, or a property of it at any depth.</summary>
    public bool IsRow(IOperation value) => value is IParameterReferenceOperation reference
        ? reference.Parameter.Is(lambda.Parameters[0])
        : value is IPropertyReferenceOperation { Instance: { } owner } member && member.Property.KeyOf() is not null && IsRow(owner);

    public bool IsFixed(IOperation value) => OutsideValues.IsOutside(value, lambda) && !OutsideValues.MayMove(value);

    private static SpecialType KindOf(IOperation value) => value.Type.WithoutNullable()?.SpecialType ?? SpecialType.None;

    private static bool IsFractional(IOperation value) => KindOf(value) is SpecialType.System_Double or SpecialType.System_Decimal;

    private static bool IsTemporal(IOperation value) =>
        value.Type.WithoutNullable() is { Name: "DateTimeOffset" or "TimeSpan" } type && type.IsSystem(type.Name);

    private bool Converts(IOperation from, IOperation to) => Holds(from) && (from.Type.WithoutNullable().Is(to.Type.WithoutNullable())
        || (KindOf(from), KindOf(to)) is (SpecialType.System_Int32, SpecialType.System_Int64)
            or (SpecialType.System_Double, SpecialType.System_Single)
        || (IsWhole(from) && IsFractional(to)) || (IsFractional(from) && IsWhole(to)));
}
