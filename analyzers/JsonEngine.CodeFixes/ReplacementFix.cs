using System.Composition;
using JsonEngine.Analyzers;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

/// <summary>Replaces the reported expression with one that the analyzer proposed.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ReplacementFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        [
            RuleIds.InvalidConstant, RuleIds.BrokenReference, RuleIds.TierThresholds,
            RuleIds.PercentileAsFraction, RuleIds.ColumnAsValue,
        ];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.FindAsync<ExpressionSyntax>().ConfigureAwait(false) is not { } reported)
        {
            return;
        }

        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            string[] replacements = FixHints.ReplacementsOf(diagnostic);
            foreach (string text in replacements)
            {
                ExpressionSyntax replacement = SyntaxFactory.ParseExpression(text).WithTriviaFrom(reported);
                context.RegisterCodeFix(
                    CodeAction.Create(
                        $"Use {text}",
                        cancellation => context.Document.ReplaceAsync(reported, replacement, cancellation),
                        equivalenceKey: replacements.Length == 1 ? diagnostic.Id : text),
                    diagnostic);
            }
        }
    }
}
