using System.Composition;
using JsonEngine.Analyzers;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

/// <summary>Declares a collector with <c>await using</c>, or with <c>using</c> where nothing can be awaited.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class DisposeCollectorFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [RuleIds.CollectorNotDisposed];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        InvocationExpressionSyntax? call = await context.FindAsync<InvocationExpressionSyntax>().ConfigureAwait(false);
        if (call?.Parent is not EqualsValueClauseSyntax { Parent.Parent.Parent: LocalDeclarationStatementSyntax declaration }
            || declaration.Parent is SwitchSectionSyntax)
        {
            return;
        }

        bool canAwait = declaration.CanAwait();
        LocalDeclarationStatementSyntax replacement = declaration.WithoutLeadingTrivia()
            .WithAwaitKeyword(canAwait ? Edits.Keyword(SyntaxKind.AwaitKeyword) : default)
            .WithUsingKeyword(Edits.Keyword(SyntaxKind.UsingKeyword))
            .WithLeadingTrivia(declaration.GetLeadingTrivia());
        context.RegisterCodeFix(
            CodeAction.Create(
                canAwait ? "Add 'await using'" : "Add 'using'",
                cancellation => context.Document.ReplaceAsync(declaration, replacement, cancellation),
                nameof(DisposeCollectorFix)),
            context.Diagnostics);
    }
}
