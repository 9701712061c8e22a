using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace JsonEngine.Analyzers;

/// <summary>A constant string or UTF-8 literal, and the way back from a byte of it to the source.</summary>
internal sealed record JsonLiteral(string Text, SyntaxNode Syntax)
{
    public static JsonLiteral? From(IOperation argument) => argument.Unwrap() switch
    {
        IUtf8StringOperation utf8 => new(utf8.Value, utf8.Syntax),
        { ConstantValue.Value: string text } constant => new(text, constant.Syntax),
        _ => null,
    };

    /// <summary>The place of a run of bytes within a raw string literal. For any other expression, the whole of it.</summary>
    public Location LocationOf(int offset, int length)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(Text);
        if (Syntax is not LiteralExpressionSyntax { Token: var token }
            || !token.Text.StartsWith("\"\"\"", StringComparison.Ordinal)
            || offset >= utf8.Length)
        {
            return Syntax.GetLocation();
        }

        int start = Encoding.UTF8.GetCharCount(utf8, 0, offset);
        int characters = Encoding.UTF8.GetCharCount(utf8, offset, Math.Min(length, utf8.Length - offset));
        return Location.Create(Syntax.SyntaxTree, new TextSpan(token.SpanStart + SourceOffset(token, start), characters));
    }

    private int SourceOffset(SyntaxToken token, int offset)
    {
        if (token.Kind() is SyntaxKind.SingleLineRawStringLiteralToken or SyntaxKind.Utf8SingleLineRawStringLiteralToken)
        {
            return token.Text.TakeWhile(character => character == '"').Count() + offset;
        }

        // Each line has lost some indentation but keeps its end, and the first follows the line of the opening quotes.
        TextLine line = SourceText.From(Text).Lines.GetLineFromPosition(offset);
        TextLineCollection sourceLines = SourceText.From(token.Text).Lines;
        return sourceLines[Math.Min(line.LineNumber + 1, sourceLines.Count - 1)].End - (line.End - offset);
    }
}
