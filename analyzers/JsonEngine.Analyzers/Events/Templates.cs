using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.Analyzers;

/// <summary>Tells a record that is only a template: what it lacks, a <c>with</c> gives it before it is used.</summary>
internal static class Templates
{
    private const int MaxSteps = 8;

    public static IOperation RootOf(IOperation operation) => operation.Parent is { } parent ? RootOf(parent) : operation;

    /// <summary>Whether a property of a record is replaced before the record is used. With no property, whether any is.</summary>
    public static bool IsCompleted(IOperation record, IPropertySymbol? property, int steps = 0) =>
        steps < MaxSteps && record.Consumer() switch
        {
            IWithOperation with => Replaces(with, property) || IsCompleted(with, property, steps + 1),
            ISimpleAssignmentOperation
            {
                Target: IPropertyReferenceOperation outer,
                Parent: IObjectOrCollectionInitializerOperation { Parent: { } owner }
            } =>
                IsCompleted(owner, outer.Property, steps + 1),
            ISimpleAssignmentOperation { Target: ILocalReferenceOperation target } => IsCompleted(record, target.Local, property, steps),
            ISimpleAssignmentOperation { Target: IMemberReferenceOperation target } => IsCompleted(record, target.Member, property),
            IVariableInitializerOperation => record.InitializedLocal() is { } local && IsCompleted(record, local, property, steps),
            IFieldInitializerOperation { InitializedFields: [var field] } => IsCompleted(record, field, property),
            IPropertyInitializerOperation { InitializedProperties: [var member] } => IsCompleted(record, member, property),
            IReturnOperation => record.SemanticModel!.GetEnclosingSymbol(record.Syntax.SpanStart) is IMethodSymbol method
                && IsCompleted(record, method.AssociatedSymbol ?? method, property),
            IConditionalOperation or ICoalesceOperation or ICollectionExpressionOperation
                or ISwitchExpressionArmOperation or ISwitchExpressionOperation => IsCompleted(record.Consumer()!, property, steps + 1),
            _ => false,
        };

    private static bool Replaces(IWithOperation with, IPropertySymbol? property) =>
        property is null || with.AssignedProperties().Any(assigned => assigned.Property.Name == property.Name);

    private static bool IsCompleted(IOperation record, ILocalSymbol local, IPropertySymbol? property, int steps)
    {
        List<ILocalReferenceOperation> uses =
        [
            .. record.UsesOf(local).Where(use => use.Syntax.SpanStart > record.Syntax.Span.End)
                .Where(use => use.Parent is not IPropertyReferenceOperation && (use.Parent as IAssignmentOperation)?.Target != use),
        ];

        // After "e = e with { ... }", the other uses are of the new record.
        bool IsReplacedInPlace(IOperation use) => use.Consumer() is IWithOperation with && Replaces(with, property)
            && with.Consumer() is ISimpleAssignmentOperation { Target: ILocalReferenceOperation target } && target.Local.IsSameAs(local);

        return uses.Count > 0 && (uses.Exists(IsReplacedInPlace) || uses.TrueForAll(use => IsCompleted(use, property, steps + 1)));
    }

    // A member may be used from any file, so its uses are found by name, with no binding.
    private static bool IsCompleted(IOperation record, ISymbol member, IPropertySymbol? property) =>
        record.SemanticModel!.Compilation.SyntaxTrees
        .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<WithExpressionSyntax>())
        .Any(with => with.Expression.DescendantTokens().Any(token => token.ValueText == member.Name)
            && (property is null
                || with.Initializer.Expressions.Any(set => (set as AssignmentExpressionSyntax)?.Left.ToString() == property.Name)));
}
