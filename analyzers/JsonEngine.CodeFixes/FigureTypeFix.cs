using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

/// <summary>
/// Mends the compiler's errors where a query's count is a <c>long</c>, or its average or extreme nullable, and a list's would not be.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class FigureTypeFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ["CS0029", "CS0266", "CS1061", "CS1501", "CS1503"];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        if (await context.FindAsync<ExpressionSyntax>().ConfigureAwait(false) is not { } reported
            || await context.Document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } model)
        {
            return;
        }

        // A missing member is reported at its name.
        var value = reported.Parent is MemberAccessExpressionSyntax access && access.Name == reported ? access.Expression : reported;
        var type = model.GetTypeInfo(value, context.CancellationToken).Type;
        if (type is null || !ComesFromQuery(value, model, depth: 0))
        {
            return;
        }

        bool isPrimary = value is InvocationExpressionSyntax or MemberAccessExpressionSyntax or IdentifierNameSyntax
            or ParenthesizedExpressionSyntax;
        string operand = isPrimary ? $"{value}" : $"({value})";
        (string Title, string Text)? fix = type switch
        {
            { SpecialType: SpecialType.System_Int64 } when value == reported => ("Convert the count to int", $"checked((int){operand})"),
            { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } =>
                ("Use the default where there are no values", $"{operand}.GetValueOrDefault()"),
            _ => null,
        };
        if (fix is var (title, text))
        {
            context.RegisterCodeFix(
                CodeAction.Create(
                    title, cancellation => context.Document.ReplaceAsync(value, SyntaxFactory.ParseExpression(text).WithTriviaFrom(value),
                        cancellation), title),
                context.Diagnostics);
        }
    }

    // Through variables and the members of anonymous objects too.
    private static bool ComesFromQuery(SyntaxNode value, SemanticModel model, int depth) =>
        depth < 4 && value.DescendantNodesAndSelf().OfType<SimpleNameSyntax>().Any(name => model.GetSymbolInfo(name).Symbol switch
        {
            IMethodSymbol method => method is { ContainingType.Name: "RowSet", ContainingAssembly.Name: "JsonEngine" },
            (ILocalSymbol
                or IPropertySymbol { ContainingType.IsAnonymousType: true }) and { DeclaringSyntaxReferences: [var declaration] } =>
                declaration.SyntaxTree == model.SyntaxTree && ComesFromQuery(declaration.GetSyntax(), model, depth + 1),
            _ => false,
        });
}
