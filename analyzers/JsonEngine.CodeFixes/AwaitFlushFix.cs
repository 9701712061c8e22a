using System.Composition;
using JsonEngine.Analyzers;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

/// <summary>Awaits a flush that stands as a statement of its own.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AwaitFlushFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [RuleIds.FlushNotAwaited];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        // The statement must start with the call, which rules out "collector?.FlushAsync()": awaiting null would throw.
        StatementSyntax? statement = await context.FindAsync<StatementSyntax>().ConfigureAwait(false);
        if (statement is not ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call }
            || call.SpanStart != context.Span.Start
            || !call.CanAwait())
        {
            return;
        }

        var awaited = SyntaxFactory.AwaitExpression(Edits.Keyword(SyntaxKind.AwaitKeyword), call.WithoutTrivia()).WithTriviaFrom(call);
        context.RegisterCodeFix(
            CodeAction.Create(
                "Add 'await'", cancellation => context.Document.ReplaceAsync(call, awaited, cancellation), nameof(AwaitFlushFix)),
            context.Diagnostics);
    }
}
