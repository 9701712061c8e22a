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
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [RuleIds.LeavesColumnarPath];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.FindAsync<SimpleNameSyntax>().ConfigureAwait(false) is not { Parent: MemberAccessExpressionSyntax access }
            || access.Expression.GetLastToken().Text == nameof(Enumerable))
        {
            return;
        }

        // The new call takes the layout of the one that it precedes, on the same line or on one of its own.
        ExpressionSyntax records = SyntaxFactory.InvocationExpression(
            access.WithName(SyntaxFactory.IdentifierName(nameof(Enumerable.AsEnumerable))))
            .WithTrailingTrivia(access.Expression.GetTrailingTrivia().Where(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)));
        context.RegisterCodeFix(
            CodeAction.Create(
                "Go on over records with AsEnumerable()",
                cancellation => context.Document.ReplaceAsync(access, access.WithExpression(records), cancellation),
                nameof(AsEnumerableFix)),
            context.Diagnostics);
    }
}
