using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JsonEngine.CodeFixes;

internal static class Edits
{
    /// <summary>The nearest node of a kind at or around the diagnostic.</summary>
    public static async Task<TNode?> FindAsync<TNode>(this CodeFixContext context)
        where TNode : SyntaxNode
    {
        SyntaxNode? root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        return root?.FindNode(context.Span, getInnermostNodeForTie: true).FirstAncestorOrSelf<TNode>();
    }

    public static async Task<Document> ReplaceAsync(
        this Document document, SyntaxNode node, SyntaxNode replacement, CancellationToken cancellation)
    {
        SyntaxNode root = await node.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        return document.WithSyntaxRoot(root.ReplaceNode(node, replacement));
    }

    public static SyntaxToken Keyword(SyntaxKind kind) => SyntaxFactory.Token(default, kind, [SyntaxFactory.Space]);

    public static bool CanAwait(this SyntaxNode node) =>
        node.Ancestors().Select(AllowsAwait).FirstOrDefault(answer => answer is not null) == true;

    // Null when it depends on what is further out.
    private static bool? AllowsAwait(SyntaxNode node) => node switch
    {
        LockStatementSyntax or UnsafeStatementSyntax => false,
        GlobalStatementSyntax => true,
        AnonymousFunctionExpressionSyntax lambda => lambda.Modifiers.Any(SyntaxKind.AsyncKeyword),
        LocalFunctionStatementSyntax function => function.Modifiers.Any(SyntaxKind.AsyncKeyword),
        MemberDeclarationSyntax member => member.Modifiers.Any(SyntaxKind.AsyncKeyword),
        _ => null,
    };
}
