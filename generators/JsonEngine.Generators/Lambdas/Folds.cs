using JsonEngine.Lambdas;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Generators.Lambdas;

/// <summary>Tells the lambdas of <c>Aggregate</c> that compute a sum, a least or a greatest value.</summary>
internal static class Folds
{
    /// <summary>The aggregate's name, and the part of the lambda that gives a row's share when the total so far is zero.</summary>
    public static (string Name, IOperation Share)? Of(Callable step)
    {
        if (step is not { Symbol.Parameters: [var total, _], Result: { } result } || total.Type.SpecialType
            is not (SpecialType.System_Int32 or SpecialType.System_Int64 or SpecialType.System_Double or SpecialType.System_Decimal))
        {
            return null;
        }

        if (result is IInvocationOperation { TargetMethod: { Name: "Min" or "Max" } method, Arguments: [var a, var b] }
            && method.ContainingType.IsSystem("Math"))
        {
            var share = IsTotal(a.Value) ? b.Value : IsTotal(b.Value) ? a.Value : null;
            return share is not null && IsFree(share) ? (method.Name, share) : null;
        }

        var added = result is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } sum && IsTotal(sum.LeftOperand)
            ? sum.RightOperand
            : result;
        return Adds(result) ? ("Sum", added) : null;

        bool IsTotal(IOperation value) => value is IParameterReferenceOperation reference && reference.Parameter.Is(total);

        bool IsFree(IOperation value) => !value.DescendantsAndSelf().Any(IsTotal);

        bool Adds(IOperation value) => value switch
        {
            IBinaryOperation { IsChecked: false, OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract } both
                when both.LeftOperand.Type.Is(total.Type) && both.RightOperand.Type.Is(total.Type) =>
                (Adds(both.LeftOperand) && IsFree(both.RightOperand))
                    || (both.OperatorKind == BinaryOperatorKind.Add && IsFree(both.LeftOperand) && Adds(both.RightOperand)),
            IConditionalOperation { WhenFalse: { } otherwise } choice =>
                IsFree(choice.Condition) && Adds(choice.WhenTrue) && Adds(otherwise),
            _ => IsTotal(value),
        };
    }
}
