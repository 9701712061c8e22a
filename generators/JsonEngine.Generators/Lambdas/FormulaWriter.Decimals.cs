using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

// A formula of decimals is one of whole numbers and constants. Only a sum or an average can use it.
internal sealed partial class FormulaWriter
{
    private static string? DecimalConstant(decimal value)
    {
        int[] parts = decimal.GetBits(value);
        long digits = (uint)parts[0];
        return parts is [_, 0, 0, var flags]
            ? Terms.Of("ToDecimal", Terms.Constant(flags < 0 ? -digits : digits), Terms.Constant(flags >> 16 & 0xFF))
            : null;
    }

    private string? Decimal(IOperation value) => KindOf(value.Type) != SpecialType.System_Decimal ? null : Column(value) ?? value switch
    {
        { ConstantValue.Value: decimal constant } => DecimalConstant(constant),
        ILocalReferenceOperation local => _variables.TryGetValue(local.Local, out string? bound) ? bound : null,
        IParameterReferenceOperation reference => _variables.TryGetValue(reference.Parameter, out string? bound) ? bound : null,
        IConversionOperation { Operand: var operand } conversion when conversion.OperatorMethod?.DeclaringSyntaxReferences is null or [] =>
            IsNullable(operand.Type) && !IsNullable(value.Type) ? Terms.Of("Value", AsDecimal(operand)) : AsDecimal(operand),
        IBinaryOperation
        {
            OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide,
        } binary => Terms.Of(binary.OperatorKind.ToString(), Decimal(binary.LeftOperand), Decimal(binary.RightOperand)),
        ICoalesceOperation choice => Terms.Of("Coalesce", AsDecimal(choice.Value), Decimal(choice.WhenNull)),
        IConditionalOperation { WhenFalse: { } otherwise } choice =>
            Terms.Of("Conditional", Value(choice.Condition), Decimal(choice.WhenTrue), Decimal(otherwise)),
        ISwitchExpressionOperation choice => Switch(choice, Decimal),
        IInvocationOperation call => Inline(call, Decimal),
        _ => null,
    };

    private string? AsDecimal(IOperation value) => KindOf(value.Type) is SpecialType.System_Int32 or SpecialType.System_Int64
        ? Terms.Of("ToDecimal", Value(value), Terms.Constant(0))
        : Decimal(value);
}
