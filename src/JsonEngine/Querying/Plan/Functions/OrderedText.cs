using JsonEngine.Columns;
using JsonEngine.Json;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Functions;

/// <summary>
/// Text that is about to be put in order, unchanged. On the way it is sampled for numbers and times, whose order is another.
/// </summary>
internal sealed record OrderedText(Expr Operand, TextSample Sample) : Function(Operand.Type)
{
    public override IEnumerable<Expr> Operands => [Operand];

    public override Chunk Evaluate(Evaluator rows)
    {
        var values = rows.Evaluate(Operand);
        if (values is TextChunk texts)
        {
            Sample.Add(texts, EachText.Wanted(texts, rows).Span);
        }

        return values;
    }

    public override string Describe() => Operand.ToString();
}

/// <summary>What the first values of each segment look like.</summary>
internal sealed class TextSample
{
    private const int ValuesPerSegment = 64;

    private long _all, _numbers, _times;

    /// <summary>The function that would read at least half of them, if there is one.</summary>
    public string? Conversion => _all == 0 ? null : _times * 2 >= _all ? "time" : _numbers * 2 >= _all ? "number" : null;

    public void Add(TextChunk texts, ReadOnlySpan<ulong> rows)
    {
        for (int row = 0, taken = 0; row < texts.Length && taken < ValuesPerSegment; row++)
        {
            if (Bits.Get(rows, row))
            {
                taken++;
                Interlocked.Increment(ref _all);
                Interlocked.Add(ref _numbers, ToNumber.TryParse(texts.GetUtf8(row), out _) ? 1 : 0);
                Interlocked.Add(ref _times, IsoTime.TryParse(texts.GetUtf8(row), out _) ? 1 : 0);
            }
        }
    }
}
