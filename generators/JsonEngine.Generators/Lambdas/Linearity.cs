using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>Tells the lambdas that add up columns times outside values, as a cost is tokens times prices.</summary>
internal sealed class Linearity(IMethodSymbol lambda)
{
    private readonly Monotony _parts = new(lambda);

    public bool Holds(IOperation value) => value.Type?.SpecialType == SpecialType.System_Double && value switch
    {
        IBinaryOperation { OperatorMethod: null, LeftOperand: var left, RightOperand: var right } binary => binary.OperatorKind switch
        {
            BinaryOperatorKind.Add => Holds(left) && Holds(right),
            BinaryOperatorKind.Multiply => (Holds(left) && _parts.IsFixed(right)) || (_parts.IsFixed(left) && Holds(right)),
            BinaryOperatorKind.Divide => Holds(left) && _parts.IsFixed(right),
            _ => false,
        },
        IConversionOperation { OperatorMethod: null, Operand: { Type.SpecialType: SpecialType.System_Int64 } whole } => IsColumn(whole),
        _ => IsColumn(value),
    };

    // With zero for a missing value.
    private bool IsColumn(IOperation value) => value switch
    {
        ICoalesceOperation choice => choice.WhenNull.Bare().ConstantValue.Value is 0 or 0L or 0.0 && _parts.IsRow(choice.Value),
        IInvocationOperation { TargetMethod.Name: "GetValueOrDefault", Arguments: [], Instance: { } owner } => _parts.IsRow(owner),
        _ => _parts.IsRow(value),
    };
}
