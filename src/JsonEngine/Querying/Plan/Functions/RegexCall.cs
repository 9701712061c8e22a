using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A lambda's own call of <see cref="Regex.IsMatch(string, string)"/>, which a server would read in another dialect.</summary>
internal sealed record RegexCall(Expr Text, Regex Regex) : Function(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Text];

    /// <summary>Null if that call throws.</summary>
    public static RegexCall? TryCreate(Expr text, string pattern, RegexOptions options)
    {
        try
        {
            return new(text, new Regex(pattern, options & ~RegexOptions.Compiled));
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static bool IsMatch(Regex regex, ReadOnlySpan<byte> utf8)
    {
        char[] buffer = ArrayPool<char>.Shared.Rent(utf8.Length);
        bool isMatch = regex.IsMatch(buffer.AsSpan(0, Encoding.UTF8.GetChars(utf8, buffer)));
        ArrayPool<char>.Shared.Return(buffer);
        return isMatch;
    }

    public override Chunk Evaluate(Evaluator rows) => new Conditional(this, Literal.Of(true), Literal.Of(false)).Evaluate(rows);

    public override void Narrow(Evaluator rows, Span<ulong> mask) => Conditions.KeepTexts(rows, Text, text => IsMatch(Regex, text), mask);

    public override string Describe() => $"regex({Text}, {Literal.Of(Regex.ToString())})";
}
