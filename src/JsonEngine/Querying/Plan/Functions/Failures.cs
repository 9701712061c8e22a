using System.Globalization;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Querying.Kernels;

namespace JsonEngine.Querying.Functions;

/// <summary>The values that one conversion could not convert in one run. A row counts once, however often it is converted.</summary>
internal sealed class Failures
{
    private const int MostExamples = 3;

    private readonly Lock _gate = new();
    private readonly ConditionalWeakTable<Segment, ulong[]> _counted = [];

    // The least of each segment's first few, so that they do not depend on which thread came first.
    private readonly SortedSet<string> _examples = new(StringComparer.Ordinal);

    public long Count { get; private set; }

    public bool HasSuccesses { get; private set; }

    public IEnumerable<string> Examples => _examples.Take(MostExamples);

    /// <summary>Notes the live rows that have a value and no result. Returns the result.</summary>
    public Chunk Note(Evaluator rows, Chunk operand, Chunk result)
    {
        var failed = EachText.Wanted(operand, rows).Span;
        int tried = Bits.Count(failed);
        Masks.KeepMissing(failed, result);
        lock (_gate)
        {
            HasSuccesses |= Bits.Count(failed) < tried;
            if (!Masks.IsEmpty(failed))
            {
                ulong[] counted = _counted.GetValue(rows.Segment, segment => new ulong[Bits.WordsFor(segment.RowCount)]);
                Masks.Remove(failed, counted);
                Masks.Add(counted, failed);
                Count += Bits.Count(failed);
                AddExamples(operand, failed);
            }
        }

        return result;
    }

    private void AddExamples(Chunk operand, ReadOnlySpan<ulong> failed)
    {
        for (int row = 0, found = 0; row < operand.Length && found < MostExamples; row++)
        {
            if (Bits.Get(failed, row))
            {
                found++;
                _examples.Add(operand is TextChunk texts
                    ? $"'{Excerpt.Of(texts.GetUtf8(row))}'"
                    : ((NumericChunk)operand).GetDouble(row).ToString(CultureInfo.InvariantCulture));
            }
        }

        while (_examples.Count > MostExamples)
        {
            _examples.Remove(_examples.Max!);
        }
    }
}
