using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Turns blocks into segments under one plan, one block at a time. What it learns of the file serves the next block.</summary>
internal sealed unsafe class BlockParser
{
    private const int MaxSegmentRows = 1 << 16;
    private const int MinSegmentRows = 1 << 8;
    private const int MaxSegmentValues = 1 << 22;

    private readonly ReadOptions _options;
    private readonly ChunkMemory _memory;
    private readonly SlotTree _tree;
    private readonly FastParser? _fast;
    private readonly GeneralParser _general;
    private readonly int _segmentRows;

    private List<Segment> _segments = [];
    private Findings _findings = new();
    private ShapeObserver? _observer;
    private string _file = "";
    private long _lines;
    private long _misfitsLeft;

    public BlockParser(ReadPlan plan, ReadOptions options, LineBuffer scratch, ChunkMemory memory)
    {
        (Plan, _options, Scratch, _memory) = (plan, options, scratch, memory);
        _tree = new SlotTree(plan, options);
        var writer = new ValueWriter(options.TimeFormat);
        _general = new GeneralParser(_tree, writer, options.MaxDepth);
        _fast = options.VectorWidth switch
        {
            VectorWidth.Bits512 => new FastParser<Scan512>(_tree, writer),
            VectorWidth.Bits256 => new FastParser<Scan256>(_tree, writer),
            VectorWidth.Bits128 => new FastParser<Scan128>(_tree, writer),
            _ => null,
        };

        // Thousands of sparse columns would otherwise take gigabytes in the builders.
        _segmentRows = Math.Clamp(MaxSegmentValues >> BitOperations.Log2((uint)_tree.Rows.Width) + 1, MinSegmentRows, MaxSegmentRows);
    }

    public ReadPlan Plan { get; }

    public LineBuffer Scratch { get; }

    /// <summary>After a block did not fit: the plan's shape, widened by the lines that did not.</summary>
    public Shape WiderShape => _observer!.Shape;

    private bool ShouldStop => _misfitsLeft == 0 || (_findings.BadLines > 0 && !_options.SkipBadLines);

    /// <summary>Returns null, and is of no further use, if the block does not fit the plan. It gives up after so many misfits.</summary>
    public ParsedBlock? Parse(Block block, string file, long maxMisfits, CancellationToken cancellation)
    {
        (_segments, _findings, _file, _lines, _misfitsLeft) = ([], new Findings(), file, 0, maxMisfits);
        bool isNumbered = false;
        foreach (var lines in block.Read(Scratch))
        {
            cancellation.ThrowIfCancellationRequested();
            isNumbered |= lines.Number > 0;
            _lines = lines.Number > 0 ? lines.Number - 1 : _lines;
            if (lines.Fault is var (kind, cause))
            {
                _findings.Add(kind, ++_lines, cause);
            }
            else
            {
                Read(lines);
            }

            if (ShouldStop)
            {
                break;
            }
        }

        if (_observer is not null)
        {
            return null;
        }

        FinishSegment();
        bool isSettled = !block.EndedWithinLine && !block.IsLast;
        return new ParsedBlock(Plan, _segments, _findings, isNumbered ? 0 : _lines, block.End) { IsSettled = isSettled };
    }

    private void Read(Lines lines)
    {
        var rows = _tree.Rows;
        fixed (byte* buffer = lines.Buffer)
        {
            byte* end = buffer + lines.Start + lines.Length;
            for (byte* p = buffer + lines.Start; p < end && !ShouldStop;)
            {
                int before = rows.RowCount;
                p = _fast is null ? p : _fast.ReadLines(p, end, _segmentRows);
                _lines += rows.RowCount - before;
                if (p < end && rows.RowCount < _segmentRows)
                {
                    var rest = new ReadOnlySpan<byte>(p, (int)(end - p));
                    ReadGenerally(LineText.Trim(LineText.TakeLine(ref rest)), ++_lines);
                    p = end - rest.Length;
                }

                if (rows.RowCount == _segmentRows)
                {
                    FinishSegment();
                }
            }
        }

        if (lines.Number == 0)
        {
            _tree.Objects.ForEach(members => members.Review());
        }
    }

    private void ReadGenerally(ReadOnlySpan<byte> record, long line)
    {
        var outcome = record.IsEmpty ? LineOutcome.Row : _general.Read(record, line, _findings);
        if (outcome == LineOutcome.Misfit && Plan.CanWiden)
        {
            (_observer ??= new ShapeObserver(Plan.Shape!, _file, _options)).Observe(record);
            _misfitsLeft--;
        }
        else if (outcome != LineOutcome.Row)
        {
            _findings.Add(FindingKind.BadLine, line, _general.Cause);
        }
    }

    private void FinishSegment()
    {
        if (_tree.Rows.Finish(_memory) is { RowCount: > 0 } segment)
        {
            _segments.Add(segment);
        }
    }
}
