using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>Lists what may be done with a column handle. Anything else would see the handle in place of the row's value.</summary>
internal static class HandleUses
{
    private const int MostDepth = 4;

    public static bool IsMisused(IOperation value) =>
        HoldsHandle(value.Type) && value is not IConversionOperation { IsImplicit: true } && !IsAllowed(value, depth: 0);

    /// <summary>All parts of a lambda, and of the methods that it passes handles to.</summary>
    public static IEnumerable<IOperation> PartsOf(Callable lambda, int depth = 0) => lambda.Body.Descendants().SelectMany(part =>
        depth < MostDepth && part is IInvocationOperation call && call.Arguments.Any(argument => HoldsHandle(argument.Value.Type))
        && Callable.Of(call.TargetMethod, call) is { } callee
            ? PartsOf(callee, depth + 1).Prepend(part)
            : [part]);

    /// <summary>Whether a handle is stored or passed on, so that the query may never hear of it again.</summary>
    public static bool IsPassedOn(IOperation value) => value.Type.IsHandle() && value.Parent switch
    {
        IArgumentOperation { Parameter.ContainingSymbol: var method } => !method.IsOurs(),
        IPropertyReferenceOperation property => !property.Property.IsOurs() && !property.Property.DeclaringSyntaxReferences.IsEmpty
            && property.Property.DeclaringSyntaxReferences.All(place =>
                !place.SyntaxTree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)),
        IInvocationOperation call => !call.TargetMethod.IsOurs(),
        IVariableInitializerOperation or IAssignmentOperation or IArrayInitializerOperation or ICollectionExpressionOperation
            or ITupleOperation => true,
        _ => false,
    };

    private static bool HoldsHandle(ITypeSymbol? type) => type.WithoutNullable() switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple => tuple.TupleElements.Any(element => HoldsHandle(element.Type)),
        { IsAnonymousType: true } members => members.GetMembers().OfType<IPropertySymbol>().Any(member => HoldsHandle(member.Type)),
        var plain => plain is { IsValueType: true, SpecialType: SpecialType.None } && plain.IsHandle(),
    };

    private static bool IsAllowed(IOperation value, int depth) => value.Parent switch
    {
        IPropertyReferenceOperation or IFieldReferenceOperation or IUnaryOperation or ICompoundAssignmentOperation => true,
        IBinaryOperation binary => binary.OperatorMethod?.ContainingType is { SpecialType: SpecialType.None },
        ITupleBinaryOperation => true,
        IConversionOperation conversion => (HoldsHandle(conversion.Type) || conversion.Type.IsHandle()) && IsAllowed(conversion, depth),
        IInvocationOperation { TargetMethod: var method } => !IsOfObject(method),
        IArgumentOperation { Parameter: { } parameter } argument => TakesHandles(parameter, argument, depth),
        IConditionalOperation or IReturnOperation or ISwitchExpressionArmOperation or ILoopOperation or ICaseClauseOperation => true,
        IVariableInitializerOperation or IAssignmentOperation or ITupleOperation or IArrayInitializerOperation
            or ICollectionExpressionOperation or IDeclarationExpressionOperation or IExpressionStatementOperation
            or INameOfOperation => true,
        ISymbolInitializerOperation or IPropertySubpatternOperation or null => true,
        IIsPatternOperation { Pattern: IDeclarationPatternOperation { MatchesNull: true } } => true,

        // A variable that may hold no handle at all is the program's own, and can be tested.
        IIsPatternOperation or IConditionalAccessOperation or ICoalesceOperation =>
            value.Type!.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T
                || (value.Parent is ICoalesceOperation choice && choice.WhenNull == value),
        _ => false,
    };

    private static bool IsOfObject(IMethodSymbol method) =>
        method is { Name: "ToString" or "GetHashCode" or "GetType", Parameters: [] }
            or { Name: "Equals", Parameters: [{ Type.SpecialType: SpecialType.System_Object }] };

    // A generic method may compare or print whatever it is given. Those of collections and LINQ only pass it on.
    private static bool TakesHandles(IParameterSymbol parameter, IOperation argument, int depth)
    {
        var declared = parameter.OriginalDefinition;
        if (HoldsHandle(declared.Type) || declared.Type.IsHandle() || parameter.ContainingSymbol.IsOurs())
        {
            return true;
        }

        return parameter.ContainingSymbol is IMethodSymbol method && Callable.Of(method, argument) is { } callee
            ? depth < MostDepth && callee.Body.Descendants().OfType<IParameterReferenceOperation>()
                .All(use => !use.Parameter.Is(declared) || IsAllowed(use, depth + 1))
            : parameter.ContainingSymbol.Name is "Invoke" or "Add" or "Append" or "Prepend" or "Aggregate" or "Create" or "this[]"
                or ".ctor";
    }
}
