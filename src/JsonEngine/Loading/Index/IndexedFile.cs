using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>A block that the index knows.</summary>
/// <param name="View">Its part under the scan's schema; null if the block has to be parsed all the same.</param>
/// <param name="Number">Its place in the part.</param>
/// <param name="Entry">Its lines and rows.</param>
/// <param name="Open">Gets its lines from the data file.</param>
internal sealed record IndexedBlock(PartView? View, int Number, BlockEntry Entry, Func<Block> Open)
{
    public Segment? Read(IReadOnlySet<int> columns) => View?.Read(columns, Number);
}

/// <summary>Cuts a file with an index into the jobs of a scan: the indexed blocks that may matter, then those that came later.</summary>
internal sealed class IndexedFile(FileState file, List<PartFile> parts, FileBlocks blocks, long length) : IDisposable
{
    // A block from the index takes microseconds, no more than handing it to another thread.
    private const int QuickJobsInRun = 8;

    public IEnumerable<BlockRun> Runs(ReadPlan plan, ScanHints hints, bool isIndexOnly)
    {
        var jobs = Jobs(plan, hints, isIndexOnly);
        return parts[0].Header.IsSeekable ? Group(jobs, plan.Columns!) : [new BlockRun(jobs.GetEnumerator(), IsSerial: true)];
    }

    public void Dispose()
    {
        parts.ForEach(part => part.Dispose());
        blocks.Dispose();
    }

    private static IEnumerable<BlockRun> Group(IEnumerable<BlockJob> jobs, IReadOnlySet<int> columns)
    {
        List<BlockJob> run = [];
        foreach (var job in jobs)
        {
            run.Add(job);
            bool isQuick = job.Earlier is not null || (job.Indexed is { View: { } view } block && view.Has(columns, block.Number));
            if (!isQuick || run.Count == QuickJobsInRun || job.Closes is not null)
            {
                yield return BlockRun.Of(run);
                run = [];
            }
        }
    }

    private IEnumerable<BlockJob> Jobs(ReadPlan plan, ScanHints hints, bool isIndexOnly)
    {
        long skipped = 0, end = 0;
        int number = 0;
        foreach (var part in parts)
        {
            if (plan.CanWiden)
            {
                yield return Passing(plan with { Shape = StoredShape.Read(part.Header.Shape) });
            }

            // Inference wants the shape alone.
            var view = plan.Origin == SchemaOrigin.Inferring ? null : PartView.Of(part, plan);
            UInt128 wanted = plan.Origin == SchemaOrigin.Inferring ? 0
                : view is not null && hints.Candidates is { } candidates ? candidates(view)
                : UInt128.MaxValue;
            for (int index = 0, count = part.Header.BlocksWithin(length); index < count; index++, number++)
            {
                var (entry, block) = (part.Header.Blocks[index], number);
                if (entry.RowCount == 0 || (entry.IsStored && !wanted.Has(index)))
                {
                    (skipped, end) = (skipped + entry.LineCount, entry.End);
                    continue;
                }

                var indexed = new IndexedBlock(entry.IsStored ? view : null, index, entry, () => blocks.At(block));
                yield return new BlockJob(file) { Indexed = indexed, LinesSkipped = skipped };
                (skipped, end) = (0, entry.End);
            }
        }

        bool isWhole = parts[^1].Header is { IsLast: true } last && last.Coverage.End == length;
        foreach (var block in isWhole || isIndexOnly ? [] : blocks.From(number))
        {
            yield return new BlockJob(file) { Block = block, LinesSkipped = skipped };
            skipped = 0;
        }

        end = length;
        yield return Passing(plan) with { Closes = this };

        BlockJob Passing(ReadPlan seen) => new(file) { Earlier = new ParsedBlock(seen, [], new Findings(), 0, end) };
    }
}
