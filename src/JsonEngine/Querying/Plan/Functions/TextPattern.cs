using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>A regular expression that takes time in proportion to the text, so that no logged value can stall a query.</summary>
internal sealed record TextPattern
{
    private readonly Regex _regex;
    private readonly bool _hasGroup;

    /// <exception cref="ArgumentException">It is no regular expression.</exception>
    /// <exception cref="NotSupportedException">It needs backtracking.</exception>
    public TextPattern(string pattern)
    {
        Source = pattern;

        // Python, Go and RE2 write a named group with a P.
        _regex = new Regex(
            pattern.Replace("(?P<", "(?<", StringComparison.Ordinal), RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        _hasGroup = _regex.GetGroupNumbers().Length > 1;
    }

    public string Source { get; }

    public bool IsMatch(ReadOnlySpan<byte> utf8) => RegexCall.IsMatch(_regex, utf8);

    /// <summary>Writes the first group of the first match or, if the pattern has no group, all of that match.</summary>
    public bool TryExtract(ReadOnlySpan<byte> utf8, ArrayBufferWriter<byte> result)
    {
        var group = _regex.Match(Encoding.UTF8.GetString(utf8)).Groups[_hasGroup ? 1 : 0];
        Encoding.UTF8.GetBytes(group.ValueSpan, result);
        return group.Success;
    }

    public bool Equals(TextPattern? other) => Source == other?.Source;

    public override int GetHashCode() => Source.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Literal.Of(Source).ToString();
}

/// <summary>Whether a pattern is found anywhere in a text. False where the text is missing.</summary>
internal sealed record Matches(Expr Operand, TextPattern Pattern) : Function(ColumnType.Boolean)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows) => new Conditional(this, Literal.Of(true), Literal.Of(false)).Evaluate(rows);

    public override void Narrow(Evaluator rows, Span<ulong> mask) => Conditions.KeepTexts(rows, Operand, Pattern.IsMatch, mask);

    public override string Describe() => $"{Operand} matches {Pattern}";
}

/// <summary>What a pattern's first group finds in a text. Missing where it finds nothing.</summary>
internal sealed record Extract(Expr Operand, TextPattern Pattern) : Function(ColumnType.Text)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows) => EachText.ToTexts(rows.Evaluate(Operand), rows, Pattern.TryExtract);

    public override string Describe() => $"extract({Operand}, {Pattern})";
}
