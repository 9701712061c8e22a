using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>Tells the lambdas whose whole result only rises, or only falls, with one property of the row.</summary>
internal sealed class Monotony(IMethodSymbol lambda)
{
    public static bool Holds(IMethodSymbol lambda, IOperation result) =>
        KindOf(result) is SpecialType.System_Int32 or SpecialType.System_Int64 && new Monotony(lambda).Follows(result);

    private static SpecialType KindOf(IOperation value) => value.Type.WithoutNullable()?.SpecialType ?? SpecialType.None;

    private static bool IsWhole(IOperation value) => KindOf(value) is SpecialType.System_Int32 or SpecialType.System_Int64;

    private static bool IsTemporal(IOperation value) =>
        value.Type.WithoutNullable() is { Name: "DateTimeOffset" or "TimeSpan" } type && type.IsSystem(type.Name);

    private static bool IsBuiltIn(IBinaryOperation binary) => binary.OperatorMethod?.ContainingType is not { } type || type.IsSystem(type.Name);

    // Integers wrap around, so of their arithmetic only division keeps the order. A time that overflows throws, and a cast saturates.
    private bool Follows(IOperation value) => value switch
    {
        IPropertyReferenceOperation { Instance: { } owner } member when member.Property.KeyOf() is not null => IsRow(owner),
        IPropertyReferenceOperation { Property: { Name: "Value", ContainingType.Name: "Nullable" }, Instance: { } owner } => Follows(owner),
        IPropertyReferenceOperation { Property.Name: var name, Instance: { } span } => span.Type.IsSystem("TimeSpan")
            && (name is "Days" or "Ticks" || name.StartsWith("Total", StringComparison.Ordinal)) && Follows(span),
        ICoalesceOperation choice => IsFixed(choice.WhenNull) && Converts(choice.Value, choice),
        IConversionOperation { OperatorMethod: null } conversion => Converts(conversion.Operand, conversion),
        IBinaryOperation { OperatorKind: var kind, LeftOperand: var left, RightOperand: var right } binary => kind switch
        {
            BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply =>
                (KindOf(binary) == SpecialType.System_Double || IsTemporal(binary)) && IsBuiltIn(binary)
                && ((IsFixed(right) && Follows(left)) || (IsFixed(left) && Follows(right))),
            BinaryOperatorKind.Divide => IsBuiltIn(binary) && IsFixed(right) && Follows(left),
            _ => false,
        },
        IInvocationOperation { TargetMethod: { Name: "Floor" or "Ceiling" or "Round" or "Truncate" } method, Arguments: [var only] } =>
            method.ContainingType.IsSystem("Math") && Follows(only.Value),
        _ => false,
    };

    private bool Converts(IOperation from, IOperation to) => Follows(from) && (from.Type.WithoutNullable().Is(to.Type.WithoutNullable())
        || (KindOf(from), KindOf(to)) is (SpecialType.System_Int32, SpecialType.System_Int64)
        || (IsWhole(from) && KindOf(to) == SpecialType.System_Double) || (KindOf(from) == SpecialType.System_Double && IsWhole(to)));

    private bool IsRow(IOperation value) => value is IParameterReferenceOperation reference
        ? reference.Parameter.Is(lambda.Parameters[0])
        : value is IPropertyReferenceOperation { Instance: { } owner } member && member.Property.KeyOf() is not null && IsRow(owner);

    private bool IsFixed(IOperation value) => OutsideValues.IsOutside(value, lambda) && !OutsideValues.MayMove(value);
}
