namespace JsonEngine.Analyzers;

/// <summary>What column handles can express. This only words a warning: whether a lambda is columnar is for the compiler to say.</summary>
internal static class ColumnarForms
{
    /// <summary>The first and innermost part of a lambda over records that depends on the row and has no form over columns.</summary>
    public static IOperation? FindInexpressible(IOperation body, IParameterSymbol row)
    {
        // In reverse, children come before their parents.
        HashSet<IOperation> dependent = [];
        IOperation? first = null;
        foreach (IOperation part in body.DescendantsAndSelf().Reverse())
        {
            if ((part is IParameterReferenceOperation reference && reference.Parameter.IsSameAs(row))
                || part.ChildOperations.Any(dependent.Contains))
            {
                dependent.Add(part);
                first = IsExpressible(part) || (first is not null && part.Syntax.Contains(first.Syntax)) ? first : part;
            }
        }

        return first;
    }

    private static bool IsExpressible(IOperation part) => part switch
    {
        IPropertyReferenceOperation { Property: var property } =>
            property.JsonName() is not null || property.Name is "HasValue" or "Value" or "Length" or "Count",
        IInvocationOperation { TargetMethod.Name: var name } =>
            name is "Contains" or "StartsWith" or "EndsWith" or "Equals" or "Any" or "All",
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract, OperatorMethod: not null } => false,
        IBinaryOperation => part.Type?.SpecialType != SpecialType.System_String,
        IUnaryOperation or IParameterReferenceOperation or IArgumentOperation or IReturnOperation or IBlockOperation => true,
        _ => part.IsImplicit,
    };
}
