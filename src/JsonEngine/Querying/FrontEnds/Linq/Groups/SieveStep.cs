using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>What one of the operators after <c>GroupBy</c> does, by the facts of its lambda.</summary>
internal abstract record SieveStep(LambdaFacts Facts)
{
    public sealed record Filter(LambdaFacts Facts) : SieveStep(Facts);

    public sealed record Project(LambdaFacts Facts) : SieveStep(Facts);

    /// <summary>A sort by this key, and maybe further ones, of which only the items from one place up to another are kept.</summary>
    public sealed record Rank(LambdaFacts Facts, bool IsDescending, int Start, int End) : SieveStep(Facts)
    {
        /// <summary>How many of the items before the start were left out. It is set before any item is given.</summary>
        public int Ahead { get; set; }
    }

    /// <summary>An aggregate of all items. A source that takes this step gives no item, and the result if it can.</summary>
    public sealed record Total(LambdaFacts Facts, Func<Expr, AggregateCall?> Call) : SieveStep(Facts)
    {
        public bool IsTaken { get; set; }

        public Chunk? Result { get; set; }
    }
}
