using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Turns blocks into segments under one plan, one block at a time. What it learns of the file serves the next block.</summary>
internal sealed class BlockParser
{
    private const int MaxSegmentRows = 1 << 16;
    private const int MinSegmentRows = 1 << 8;
    private const int MaxSegmentValues = 1 << 22;

    private readonly ReadOptions _options;
    private readonly ChunkMemory _memory;
    private readonly SinkTree _tree;
    private readonly FastParser? _fast;
    private readonly GeneralParser _general;
    private readonly int _segmentRows;
    private readonly TextInterner? _kept;
    private readonly bool _goesLineByLine;

    private List<Segment> _segments = [];
    private Findings _findings = new();
    private ShapeObserver? _observer;
    private string _file = "";
    private long _lines;
    private long _misfitsLeft;

    // Whether the lines were made from a JSON array or pretty-printed objects, and so come with their numbers.
    private bool _isRearranged;

    public BlockParser(ReadPlan plan, ReadOptions options, LineBuffer scratch, ChunkMemory memory)
    {
        (Plan, _options, Scratch, _memory) = (plan, options, scratch, memory);
        _tree = new SinkTree(plan, options);
        var writer = new ValueWriter(options.TimeFormat);
        _general = new GeneralParser(_tree, writer, options.MaxDepth);
        _fast = FastParser.For(options.VectorWidth, _tree, writer);
        _kept = options.KeptText == KeptText.None ? null : new TextInterner();
        _goesLineByLine = options.SkipPrefix || _kept is not null;

        // Thousands of sparse columns would otherwise take gigabytes in the builders.
        _segmentRows = Math.Clamp(MaxSegmentValues >> BitOperations.Log2((uint)_tree.Rows.Width) + 1, MinSegmentRows, MaxSegmentRows);
    }

    public ReadPlan Plan { get; }

    public LineBuffer Scratch { get; }

    /// <summary>After a block did not fit: the plan's shape, widened by the lines that did not.</summary>
    public Shape WiderShape => _observer!.Shape;

    private bool ShouldStop => _misfitsLeft <= 0 || (_findings.BadLines > 0 && !_options.SkipBadLines);

    /// <summary>Returns null, and is of no further use, if the block does not fit the plan. It gives up after so many misfits.</summary>
    public ParsedBlock? Parse(Block block, string file, long maxMisfits, CancellationToken cancellation)
    {
        (_segments, _findings, _file, _lines, _misfitsLeft) = ([], new Findings(), file, 0, maxMisfits);
        _isRearranged = false;
        foreach (var lines in block.Read(Scratch))
        {
            cancellation.ThrowIfCancellationRequested();
            _isRearranged |= lines.Number > 0;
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
        return new ParsedBlock(Plan, _segments, _findings, _isRearranged ? 0 : _lines, block.End) { IsSettled = isSettled };
    }

    private void Read(Lines lines)
    {
        var rows = _tree.Rows;
        using var pin = lines.Pin();
        for (var rest = lines.Span; !rest.IsEmpty && !ShouldStop;)
        {
            int before = rows.RowCount;
            rest = _fast is null || _goesLineByLine ? rest : rest[Math.Min(_fast.ReadLines(rest, _segmentRows), rest.Length)..];
            _lines += rows.RowCount - before;
            if (!rest.IsEmpty && rows.RowCount < _segmentRows)
            {
                var start = rest;
                var text = LineText.TakeLine(ref rest);
                ReadLine(start[..(text.Length + (start[text.Length] == '\r' ? 1 : 0))], ++_lines);
            }

            if (rows.RowCount == _segmentRows)
            {
                FinishSegment();
            }
        }

        if (lines.Number == 0)
        {
            _tree.Objects.ForEach(members => members.Review());
        }
    }

    // The text includes a carriage return that ends it, which a kept line keeps, to be completed later.
    private void ReadLine(ReadOnlySpan<byte> text, long line)
    {
        var record = LineText.Trim(text.TrimEnd((byte)'\r'));
        record = _options.SkipPrefix ? LineText.AfterPrefix(record) : record;
        if (record.IsEmpty)
        {
            return;
        }

        var outcome = _goesLineByLine && _fast?.TryReadLine(record) == true
            ? LineOutcome.Row
            : _general.Read(record, line, _findings);
        var rest = record;
        if (outcome != LineOutcome.Bad || LineText.TakeRecord(ref rest).Length == record.Length)
        {
            Conclude(outcome, record, text, line);
            return;
        }

        _findings.Add(FindingKind.JoinedRecords, line);
        long badBefore = _findings.BadLines;
        for (rest = record; !rest.IsEmpty && !ShouldStop;)
        {
            if (_tree.Rows.RowCount == _segmentRows)
            {
                FinishSegment();
            }

            record = LineText.TakeRecord(ref rest);
            outcome = _general.Read(record, line, _findings);

            // It is one bad line, however many of its objects are bad.
            if (outcome != LineOutcome.Bad || _findings.BadLines == badBefore)
            {
                Conclude(outcome, record, rest.IsEmpty && text.EndsWith((byte)'\r') ? WithReturn(record, text) : record, line);
            }
        }
    }

    // The last of several records on a line, with the carriage return that follows it directly.
    private static ReadOnlySpan<byte> WithReturn(ReadOnlySpan<byte> record, ReadOnlySpan<byte> text) =>
        text[..^1].EndsWith(record) ? text[^(record.Length + 1)..] : record;

    private void Conclude(LineOutcome outcome, ReadOnlySpan<byte> record, ReadOnlySpan<byte> text, long line)
    {
        if (outcome == LineOutcome.Row)
        {
            Keep(record, text);
        }
        else if (outcome == LineOutcome.Misfit && Plan.CanWiden)
        {
            (_observer ??= new ShapeObserver(Plan.Shape!, _file, _options)).Observe(record);
            _misfitsLeft--;
        }
        else
        {
            string advice = _findings.BadLines < ReadReport.MaxBadLines && LineText.HasPrefix(record) ? $" {LineText.PrefixAdvice}" : "";
            _findings.Add(FindingKind.BadLine, line, _general.Cause + advice);
        }
    }

    private void Keep(ReadOnlySpan<byte> record, ReadOnlySpan<byte> text)
    {
        if (_options.KeptText == KeptText.Record)
        {
            LegacyText.Repair(ref record);
            _kept!.Append(_isRearranged ? LineText.WithoutSpaces(record) : record);
        }
        else if (_kept is not null)
        {
            _kept.Append(text.StartsWith(LineText.Mark) ? text[LineText.Mark.Length..] : text);
        }
    }

    private void FinishSegment()
    {
        if (_tree.Rows.Finish(_memory) is { RowCount: > 0 } segment)
        {
            _segments.Add(_kept is null
                ? segment
                : new Segment(segment.RowCount, [.. segment.Chunks, new TextChunk(_kept.CopyToPool(_memory), null, default)]));
            _kept?.Clear();
        }
    }
}
