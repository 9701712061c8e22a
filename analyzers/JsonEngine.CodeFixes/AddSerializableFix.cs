using System.Composition;
using JsonEngine.Analyzers;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Simplification;

namespace JsonEngine.CodeFixes;

/// <summary>Names a payload type on the project's serializer context.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class AddSerializableFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [RuleIds.PayloadWithoutSerializer];

    /// <summary>None: one attribute mends every use of a type, and a batch would add it once for each.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Compilation? compilation = await context.Document.Project.GetCompilationAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            // An anonymous type has no name to write.
            TypeSyntax payload = SyntaxFactory.ParseTypeName(diagnostic.Properties.GetValueOrDefault(FixHints.PayloadType) ?? "");
            if (!payload.ContainsDiagnostics
                && diagnostic.Properties.GetValueOrDefault(FixHints.SerializerContext) is { } name
                && FindLastAttribute(compilation?.Assembly.GetTypeByMetadataName(name))
                    is { Parent.Parent: ClassDeclarationSyntax declaration } last
                && context.Document.Project.GetDocument(declaration.SyntaxTree) is { } document)
            {
                context.RegisterCodeFix(
                    CodeAction.Create(
                        $"Add the payload type to {declaration.Identifier}",
                        cancellation => document.ReplaceAsync(declaration, AddAfter(declaration, last, payload), cancellation),
                        nameof(AddSerializableFix)),
                    diagnostic);
            }
        }
    }

    private static AttributeSyntax? FindLastAttribute(INamedTypeSymbol? serializerContext) => serializerContext?.GetAttributes()
        .LastOrDefault(attribute => attribute.AttributeClass?.Name == "JsonSerializableAttribute")
        ?.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    private static ClassDeclarationSyntax AddAfter(ClassDeclarationSyntax declaration, AttributeSyntax model, TypeSyntax payload)
    {
        var list = (AttributeListSyntax)model.Parent!;
        AttributeArgumentSyntax argument = SyntaxFactory.AttributeArgument(
            SyntaxFactory.TypeOfExpression(payload.WithAdditionalAnnotations(Simplifier.Annotation)));
        AttributeListSyntax added = list
            .WithAttributes([model.WithArgumentList(SyntaxFactory.AttributeArgumentList([argument]))])
            .WithLeadingTrivia(list.GetLeadingTrivia().Reverse().TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia)));
        return declaration.InsertNodesAfter(list, [added]);
    }
}
