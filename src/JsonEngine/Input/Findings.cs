namespace JsonEngine.Input;

internal enum FindingKind
{
    BadLine,
    CutLine,
    LegacyText,
    NotFinite,
    TooLarge,
    TrailingData,

    /// <summary>A line gave several rows. That is nothing to warn of, but rows no longer match lines.</summary>
    JoinedRecords,
}

/// <summary>Something to report, and how many lines share it.</summary>
internal readonly record struct Finding(FindingKind Kind, long Line, string Detail, long Count = 1);

/// <summary>
/// What one block has to report, in bounded memory. Blocks are read in parallel, so line numbers are the block's own
/// until a <see cref="ReportBuilder"/> learns how many lines came before.
/// </summary>
internal sealed class Findings
{
    private readonly List<Finding> _items = [];
    private readonly Dictionary<(FindingKind, string), int> _positions = [];

    public IReadOnlyList<Finding> Items => _items;

    public long BadLines { get; private set; }

    public void Add(FindingKind kind, long line, string detail = "")
    {
        if (kind == FindingKind.BadLine)
        {
            if (++BadLines <= ReadReport.MaxBadLines)
            {
                _items.Add(new Finding(kind, line, detail));
            }
        }
        else if (_positions.TryGetValue((kind, detail), out int position))
        {
            _items[position] = _items[position] with { Count = _items[position].Count + 1 };
        }
        else
        {
            _positions.Add((kind, detail), _items.Count);
            _items.Add(new Finding(kind, line, detail));
        }
    }
}
