using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>Tells the parts of a lambda that are the same for every row.</summary>
internal static class OutsideValues
{
    /// <summary>Whether a value stands in the lambda itself and is made of nothing that the lambda declares.</summary>
    public static bool IsOutside(IOperation value, ISymbol? lambda)
    {
        var around = value.Parent;
        while (around is not null && !(around is IAnonymousFunctionOperation function && function.Symbol.Is(lambda)))
        {
            around = around.Parent;
        }

        return around is not null && value.DescendantsAndSelf().All(part => part switch
        {
            ILocalReferenceOperation local => IsDeclaredElsewhere(local.Local),
            IParameterReferenceOperation parameter => IsDeclaredElsewhere(parameter.Parameter),
            IInvocationOperation call => call.TargetMethod.MethodKind == MethodKind.Ordinary,
            IInstanceReferenceOperation instance => instance.ReferenceKind == InstanceReferenceKind.ContainingTypeInstance,
            _ => part is ILiteralOperation or IFieldReferenceOperation or IPropertyReferenceOperation or IConversionOperation
                or IBinaryOperation or IUnaryOperation or IObjectCreationOperation or IArgumentOperation or ICoalesceOperation
                or IArrayElementReferenceOperation or IDefaultValueOperation,
        });

        bool IsDeclaredElsewhere(ISymbol variable)
        {
            var owner = variable.ContainingSymbol;
            while (owner is IMethodSymbol && !owner.Is(lambda))
            {
                owner = owner.ContainingSymbol;
            }

            return !owner.Is(lambda);
        }
    }

    public static bool IsOrdering(IBinaryOperation test) => test.OperatorKind is BinaryOperatorKind.LessThan
        or BinaryOperatorKind.LessThanOrEqual or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual;

    /// <summary>The outside value that a column is ordered against, as it is or after steps that keep or reverse its order.</summary>
    public static IOperation? LimitOf(IOperation column, IMethodSymbol? lambda)
    {
        var side = column;
        while (side.Parent is { } outer && !(outer is IBinaryOperation binary && IsOrdering(binary)))
        {
            side = outer;
        }

        return lambda is not null && side.Parent is IBinaryOperation test && Monotony.IsBuiltIn(test)
            && (side == column || new Monotony(lambda).Holds(side))
            && (test.LeftOperand == side ? test.RightOperand : test.LeftOperand) is var limit && IsOutside(limit, lambda)
            ? limit
            : null;
    }

    /// <summary>Whether it may change while a query runs, as anything may that can get at the clock.</summary>
    public static bool MayMove(IOperation value) => value.DescendantsAndSelf().Any(part => part switch
    {
        IInvocationOperation { TargetMethod.ContainingType: var type } => !IsArithmetic(type),
        IObjectCreationOperation => !IsArithmetic(part.Type),
        IPropertyReferenceOperation { Property: var property } => property.IsStatic
            || !(IsArithmetic(property.ContainingType) || property.ContainingType.IsAnonymousType || property.KeyOf() is not null
                || property.ContainingType.GetMembers().Any(member => member is IFieldSymbol field && field.AssociatedSymbol.Is(property))),
        IBinaryOperation { OperatorMethod: { } method } => !IsArithmetic(method.ContainingType),
        IConversionOperation { OperatorMethod: { } method } => !IsArithmetic(method.ContainingType),
        _ => false,
    });

    private static bool IsArithmetic(ITypeSymbol? type) =>
        type is { Name: "DateTimeOffset" or "DateTime" or "TimeSpan" or "Math" or "Nullable" or "Decimal" } && type.IsSystem(type.Name);
}
