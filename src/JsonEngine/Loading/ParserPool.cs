using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>Parses blocks on any number of threads, and keeps the parsers, with what they have learnt, for the next ones.</summary>
internal sealed class ParserPool(ReadOptions options, ChunkMemory memory)
{
    private const int FirstMaxMisfits = 16;

    private readonly ConcurrentStack<BlockParser> _parsers = [];

    /// <summary>The plan that also fits a block that was parsed under another.</summary>
    public static ReadPlan Absorb(ReadPlan plan, Shape? shape, string file, ReadOptions options) =>
        shape is null || shape == plan.Shape || plan.Shape!.Copy() is var merged && !merged.Add(shape) ? plan
        : merged.FitInto(options.MaxColumns) ? plan.Widen(merged)
        : throw ShapeObserver.TooManyColumns(file, options.MaxColumns);

    // A block that does not fit is parsed again under a wider plan. Each try looks at more misfits before it gives up, so
    // an ordinary file is learnt from its first few lines, and one whose every line has a new key needs only a few tries.
    public ParsedBlock Parse(Block block, ReadPlan plan, string file, CancellationToken cancellation)
    {
        _parsers.TryPop(out var parser);
        for (long maxMisfits = FirstMaxMisfits; ; maxMisfits = checked(maxMisfits * 8))
        {
            parser = ReferenceEquals(parser?.Plan, plan)
                ? parser
                : new BlockParser(plan, options, parser?.Scratch ?? new LineBuffer(), memory);
            if (parser.Parse(block, file, maxMisfits, cancellation) is { } parsed)
            {
                _parsers.Push(parser);
                return parsed;
            }

            plan = plan.Widen(parser.WiderShape);
        }
    }
}
