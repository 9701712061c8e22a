using JsonEngine.Columns;

namespace JsonEngine.Arrow;

/// <summary>
/// What must be known of all rows before the first is written: which texts repeat, how large the numbers are and how fine the times.
/// </summary>
internal sealed class Survey
{
    private const int MaxEntries = 1 << 15;
    private const int MaxDictionaryBytes = 1 << 20;

    private static readonly long NanosecondReach = long.MaxValue / TimeSpan.NanosecondsPerTick;

    private readonly Dictionary<ColumnInfo, Findings> _columns = [];

    public void Add(TableSchema schema, Segment segment)
    {
        foreach (var column in schema.Columns)
        {
            switch (segment[column.Index])
            {
                case TextChunk texts when column.Type == ColumnType.Text:
                    Of(column).AddTexts(texts);
                    break;
                case NumericChunk times when column.Type == ColumnType.Time:
                    Of(column).AddTimes(times);
                    break;
                case NumericChunk numbers when column.Type != ColumnType.Boolean:
                    Of(column).AddNumbers(numbers);
                    break;
                case ListChunk list:
                    Add(column.Elements!, list.Elements);
                    break;
            }
        }
    }

    /// <summary>The column's texts, if they are few and repeat.</summary>
    public TextInterner? DictionaryOf(ColumnInfo column) =>
        Of(column) is { Texts: { Count: > 0 } texts } found && texts.Count <= found.Values / 2 ? texts : null;

    /// <summary>Every reader takes microseconds, so nanoseconds are used only where they are needed and fit: from 1678 to 2261.</summary>
    public bool NeedsNanoseconds(ColumnInfo column) => Of(column) is { IsFine: true, IsDistant: false };

    /// <summary>Bounds on the column's numbers, if all are whole.</summary>
    public (double Min, double Max)? WholeRangeOf(ColumnInfo column) => Of(column) is { IsWhole: true } found ? found.Range : null;

    /// <summary>A date field takes a time of day too, when the input has one.</summary>
    public bool HasOnlyDates(ColumnInfo column) => column.Field.IsDate && !Of(column).HasTimeOfDay;

    private Findings Of(ColumnInfo column) => _columns.GetValueOrDefault(column) ?? (_columns[column] = new Findings());

    private sealed class Findings
    {
        public TextInterner? Texts { get; private set; } = new();

        public long Values { get; private set; }

        public bool IsWhole { get; private set; } = true;

        public (double Min, double Max) Range { get; private set; }

        public bool IsFine { get; private set; }

        public bool IsDistant { get; private set; }

        public bool HasTimeOfDay { get; private set; }

        public void AddTexts(TextChunk texts)
        {
            for (int row = 0; row < texts.Length && Texts is not null; row++)
            {
                if (!texts.IsNull(row))
                {
                    Values++;
                    Texts.Intern(texts.GetUtf8(row));
                    Texts = Texts is { Count: <= MaxEntries, ByteCount: <= MaxDictionaryBytes } ? Texts : null;
                }
            }
        }

        public void AddNumbers(NumericChunk numbers)
        {
            for (int row = 0; row < numbers.Length && IsWhole; row++)
            {
                double value = numbers.GetDouble(row);
                IsWhole = double.IsInteger(value) && !(value == 0 && double.IsNegative(value));
                Range = (Math.Min(Range.Min, value), Math.Max(Range.Max, value));
            }
        }

        public void AddTimes(NumericChunk times)
        {
            for (int row = 0; row < times.Length; row++)
            {
                long ticks = times.IsNull(row) ? 0 : times.GetInt64(row) - DateTime.UnixEpoch.Ticks;
                IsFine |= ticks % TimeSpan.TicksPerMicrosecond != 0;
                HasTimeOfDay |= ticks % TimeSpan.TicksPerDay != 0;
                IsDistant |= Math.Abs(ticks) > NanosecondReach;
            }
        }
    }
}
