using System.Composition;
using JsonEngine.Analyzers;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

/// <summary>Says in the code that a query goes on over records.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AsEnumerableFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        [RuleIds.LeavesColumnarPath, RuleIds.ColumnAsValue, RuleIds.SideEffect];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.FindAsync<SyntaxNode>().ConfigureAwait(false) is not { } reported
            || await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } model)
        {
            return;
        }

        var (old, replacement) = reported.AncestorsAndSelf().Select(node => Mend(node, reported, model))
            .FirstOrDefault(edit => edit.Old is not null);
        if (old is not null)
        {
            context.RegisterCodeFix(
                CodeAction.Create(
                    "Go on over records with AsEnumerable()",
                    cancellation => context.Document.ReplaceAsync(old, replacement!, cancellation),
                    nameof(AsEnumerableFix)),
                context.Diagnostics);
        }
    }

    private static (SyntaxNode? Old, SyntaxNode? New) Mend(SyntaxNode node, SyntaxNode reported, SemanticModel model)
    {
        switch (node)
        {
            case InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
                when !access.Expression.Contains(reported) && IsQuery(access.Expression, model):
                // The new call takes the layout of the one that it precedes, on the same line or on one of its own.
                ExpressionSyntax records = SyntaxFactory.InvocationExpression(
                    access.WithName(SyntaxFactory.IdentifierName(nameof(Enumerable.AsEnumerable))))
                    .WithTrailingTrivia(access.Expression.GetTrailingTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)));
                return (access, access.WithExpression(records));
            case QueryExpressionSyntax { FromClause.Expression: var source } when !source.Contains(reported) && IsQuery(source, model):
                string operand = source is IdentifierNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax
                    ? $"{source}"
                    : $"({source})";
                return (source, SyntaxFactory.ParseExpression($"{operand}.{nameof(Enumerable.AsEnumerable)}()").WithTriviaFrom(source));
            default:
                return default;
        }
    }

    private static bool IsQuery(ExpressionSyntax source, SemanticModel model)
    {
        var type = model.GetTypeInfo(source).Type;
        while (type is not (null or { Name: "RowSet" or "ResultQuery", ContainingAssembly.Name: "JsonEngine" }))
        {
            type = type.BaseType;
        }

        return type is not null;
    }
}
