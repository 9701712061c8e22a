using System.IO.Hashing;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Loading;
using JsonEngine.Storage;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>Where the line of a row starts in its block, and its hash.</summary>
internal readonly record struct RowOrigin(int Offset, uint Hash);

internal sealed record ParsedLines(IReadOnlyList<Segment> Segments, List<RowOrigin> Origins, ReadReport Report);

/// <summary>
/// Parses lines with the loader that queries use, and finds the line of each row. A row is known by its line, not by its count,
/// so its key is the same wherever a batch starts and whichever lines around it a later schema rejects.
/// </summary>
internal sealed class LineParser(TableSchema schema, ReadOptions options)
{
    private readonly ReadOptions _quiet = options with { OnWarning = null, Progress = null };

    public ParsedLines Parse(NewLines block)
    {
        if (block.IsTooLong)
        {
            var line = new BadLine(block.Path, block.FirstLine, $"it is longer than {LineLimits.MaxBytes >> 20} MiB.");
            return options.SkipBadLines ? new([], [], new ReadReport(1, [line], [], [])) : throw new BadLineException(line);
        }

        var loaded = Load(block, block.Bytes, block.FirstLine);
        List<RowOrigin> origins = new((int)loaded.Table.RowCount);
        Trace(block, Split(block), loaded, origins);
        return origins.Count == loaded.Table.RowCount
            ? new(loaded.Table.Segments, origins, loaded.Report)
            : throw new InputException(
                block.Path, $"The records from line {block.FirstLine} of {block.Path} cannot be told apart by their lines.");
    }

    private static ReadOnlySpan<Line> Split(NewLines block)
    {
        List<Line> lines = [];
        var bytes = block.Bytes.Span;
        long number = block.FirstLine;
        foreach (var range in bytes.Split((byte)'\n'))
        {
            if (bytes[range].TrimEnd(" \t\r"u8) is { IsEmpty: false } text)
            {
                var (start, length) = range.GetOffsetAndLength(bytes.Length);
                lines.Add(new(start, Math.Min(start + length + 1, bytes.Length), number, (uint)XxHash3.HashToUInt64(text)));
            }

            number++;
        }

        return CollectionsMarshal.AsSpan(lines);
    }

    private LoadedTable Load(NewLines block, ReadOnlyMemory<byte> bytes, long firstLine) =>
        TableLoader.Load(InputSet.FromLines(bytes, block.Path, firstLine), schema, _quiet);

    private void Trace(NewLines block, ReadOnlySpan<Line> lines, LoadedTable loaded, List<RowOrigin> origins)
    {
        var (rows, report) = (loaded.Table.RowCount, loaded.Report);
        if (lines.Length == 1 || rows == 0)
        {
            // Records that only a carriage return parts share a line here. Each is longer than a byte.
            for (int row = 0; row < rows; row++)
            {
                origins.Add(new(lines[0].Start + row, lines[0].Hash));
            }

            return;
        }

        var bad = report.BadLines.Select(line => line.Line).ToHashSet();
        if (bad.Count == report.SkippedLines && rows == lines.Length - bad.Count
            && !HasLoneReturn(block.Bytes.Span[lines[0].Start..lines[^1].End]))
        {
            foreach (var line in lines)
            {
                if (!bad.Contains(line.Number))
                {
                    origins.Add(new(line.Start, line.Hash));
                }
            }

            return;
        }

        // The report lists only the first bad lines, so look at each half on its own.
        foreach (var half in new[] { Range.EndAt(lines.Length / 2), Range.StartAt(lines.Length / 2) })
        {
            var part = lines[half];
            Trace(block, part, Load(block, block.Bytes[part[0].Start..part[^1].End], part[0].Number), origins);
        }
    }

    private static bool HasLoneReturn(ReadOnlySpan<byte> bytes) =>
        bytes.Count((byte)'\r') is > 0 and int returns && returns != bytes.Count("\r\n"u8);

    private readonly record struct Line(int Start, int End, long Number, uint Hash);
}
