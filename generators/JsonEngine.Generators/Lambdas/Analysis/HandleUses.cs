using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>Lists what may be done with a column handle. Anything else would see the handle in place of the row's value.</summary>
internal static class HandleUses
{
    public static bool IsMisused(IOperation value) =>
        value.Type.WithoutNullable().IsHandle() && value.Type!.IsValueType && value is not IConversionOperation { IsImplicit: true } && !IsAllowed(value);

    /// <summary>Whether a handle is stored or passed on, so that the query may never hear of it again.</summary>
    public static bool IsPassedOn(IOperation value) => value.Type.IsHandle() && value.Parent switch
    {
        IArgumentOperation { Parameter.ContainingSymbol: var method } => !method.IsOurs(),
        IPropertyReferenceOperation property => !property.Property.IsOurs() && !property.Property.DeclaringSyntaxReferences.IsEmpty
            && property.Property.DeclaringSyntaxReferences.All(place => !place.SyntaxTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)),
        IInvocationOperation call => !call.TargetMethod.IsOurs(),
        IVariableInitializerOperation or IAssignmentOperation or IArrayInitializerOperation or ICollectionExpressionOperation
            or ITupleOperation => true,
        _ => false,
    };

    private static bool IsAllowed(IOperation value) => value.Parent switch
    {
        IPropertyReferenceOperation or IFieldReferenceOperation or IUnaryOperation or ICompoundAssignmentOperation => true,
        IBinaryOperation binary => binary.OperatorMethod?.ContainingType is { SpecialType: SpecialType.None },
        IConversionOperation conversion => conversion.Type.WithoutNullable().IsHandle() && IsAllowed(conversion),
        IInvocationOperation { TargetMethod: var method } => !IsOfObject(method),
        IArgumentOperation { Parameter: { } parameter } => TakesHandles(parameter),
        IConditionalOperation or IReturnOperation or ISwitchExpressionArmOperation or ILoopOperation or ICaseClauseOperation => true,
        IVariableInitializerOperation or IAssignmentOperation or ITupleOperation or IArrayInitializerOperation
            or ICollectionExpressionOperation or IDeclarationExpressionOperation or IExpressionStatementOperation or INameOfOperation => true,
        ISymbolInitializerOperation or ICoalesceOperation or IConditionalAccessOperation or IPropertySubpatternOperation or null => true,
        IIsPatternOperation test => value.Type!.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
            || test.Pattern is IDeclarationPatternOperation { MatchesNull: true },
        _ => false,
    };

    private static bool IsOfObject(IMethodSymbol method) =>
        method is { Name: "ToString" or "GetHashCode" or "GetType", Parameters: [] }
            or { Name: "Equals", Parameters: [{ Type.SpecialType: SpecialType.System_Object }] };

    // A generic method of the framework compares or prints whatever it is given. Those of collections and LINQ only pass it on.
    private static bool TakesHandles(IParameterSymbol parameter) =>
        parameter.OriginalDefinition.Type.WithoutNullable().IsHandle() || parameter.ContainingSymbol.IsOurs()
        || !parameter.ContainingSymbol.DeclaringSyntaxReferences.IsEmpty
        || parameter.ContainingSymbol.Name is "Invoke" or "Add" or "Append" or "Prepend" or "Aggregate" or "Create" or "this[]";
}
