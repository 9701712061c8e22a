using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Reads input into memory.</summary>
internal static class TableLoader
{
    /// <param name="input">What to read.</param>
    /// <param name="schema">The columns, or null to infer them from all rows.</param>
    /// <param name="options">How to read.</param>
    public static LoadedTable Load(InputSet input, TableSchema? schema, ReadOptions options)
    {
        var table = Load(input, ReadPlan.For(schema, columns: null), [], options);
        table.Report.Publish(options);
        return table;
    }

    /// <summary>Reads what the earlier files do not already hold.</summary>
    public static LoadedTable Load(InputSet input, ReadPlan plan, IReadOnlyList<FileState> earlierFiles, ReadOptions options)
    {
        bool isInferred = plan.Origin == SchemaOrigin.Inferring;
        while (true)
        {
            var pass = new ReadPass(input, plan, options) { EarlierFiles = earlierFiles, IsReadOnce = !isInferred };
            var files = ReadFiles(pass);
            if (isInferred && !pass.KeptAllFiles)
            {
                // The schema may owe columns and types to rows that are gone.
                (plan, earlierFiles) = (ReadPlan.For(schema: null, columns: null), []);
                continue;
            }

            plan = pass.Plan;
            earlierFiles = isInferred ? Widen(files, plan) : files;
            if (earlierFiles.All(file => file.Blocks.Count > 0))
            {
                return new LoadedTable(input, plan, earlierFiles, pass.Report, options);
            }
        }
    }

    private static List<FileState> ReadFiles(ReadPass pass)
    {
        List<FileState> files = [];
        foreach (var (job, block, _) in pass.Run(work: null, CancellationToken.None))
        {
            if (job.File.Blocks.Count == 0)
            {
                files.Add(job.File);
            }

            job.File.Blocks.Add(block);
        }

        return files;
    }

    // Brings all blocks to the final plan. Numbers and times do not keep their spelling, so where a column of them has
    // turned into text, the file is left without blocks, to be read again.
    private static List<FileState> Widen(List<FileState> files, ReadPlan plan)
    {
        var widenings = new Dictionary<ReadPlan, SegmentWidening?>(ReferenceEqualityComparer.Instance);
        return files.ConvertAll(file =>
        {
            var blocks = file.Blocks.Select(Widen).OfType<ParsedBlock>().ToList();
            return file with { Blocks = blocks.Count == file.Blocks.Count ? blocks : [] };
        });

        ParsedBlock? Widen(ParsedBlock block)
        {
            if (ReferenceEquals(block.Plan, plan))
            {
                return block;
            }

            if (!widenings.TryGetValue(block.Plan, out var widening))
            {
                widening = block.Plan.Shape!.SurvivesIn(plan.Shape!) ? new SegmentWidening(block.Plan.Schema, plan.Schema) : null;
                widenings.Add(block.Plan, widening);
            }

            return widening is null ? null : block with { Plan = plan, Segments = [.. block.Segments.Select(widening.Apply)] };
        }
    }
}
