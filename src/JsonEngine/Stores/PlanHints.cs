using System.Text;
using JsonEngine.Columns;
using JsonEngine.Loading;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;
using JsonEngine.Simd;

namespace JsonEngine.Stores;

/// <summary>Reads off a plan what a scan of files may leave out. The plan still runs whole on the rows that are left.</summary>
internal static class PlanHints
{
    private const int ShortestWord = 4;
    private const long MostRowsOfSort = 100_000;

    public static ScanHints Of(PlanNode plan, IReadOnlySet<int> columns, VectorWidth width)
    {
        // From the scan upward, ending with the step that gives the result.
        List<PlanNode> steps = [];
        for (; plan.Input is { } input; plan = input)
        {
            steps.Insert(0, plan);
            columns = plan.InputColumns(columns);
        }

        Expr? condition = steps is [FilterNode filter, ..] ? filter.Condition : null;
        steps = condition is null ? steps : steps[1..];
        return new ScanHints
        {
            Candidates = condition is null ? null : FinderOf(condition),
            IsReduced = steps is [AggregateNode, ..],

            // Taking rows out of a segment would change the order in which a sum adds them up.
            Sieve = steps.OfType<AggregateNode>().All(step => step.Calls.All(call => call.Kind == AggregateKind.Count))
                ? SieveOf(plan.Schema, columns, condition, steps, width)
                : null,
        };
    }

    private static Func<IRowSieve>? SieveOf(
        TableSchema schema, IReadOnlySet<int> columns, Expr? condition, List<PlanNode> later, VectorWidth width)
    {
        List<Expr> all = [.. Conjuncts(condition)], tests = [.. all.TakeWhile(MayRunTwice)];

        // A search in text is made in the lines first, and the rest of it is left to the plan. What can fail would then see more rows.
        var search = tests.Exists(Function.IsLiveRowsNeededBy) ? null : tests.OfType<TextMatch>().FirstOrDefault(IsPlainSearch);
        tests.RemoveAll(test => ReferenceEquals(test, search));
        var first = tests.Count == all.Count
            && later is [SortNode { Keys: [var order, ..] }, SliceNode { Take: { } take } slice, ..] && MayRunTwice(order.Value)
            && order.Value.Type is ColumnType.Integer or ColumnType.Number or ColumnType.Time or ColumnType.Text
            && take is > 0 and <= MostRowsOfSort && slice.Skip <= MostRowsOfSort
                ? new FirstRows(order.Value, order.Descending, (int)(slice.Skip + take))
                : null;
        HashSet<int> early = [.. tests.SelectMany(test => test.ColumnsOf(schema)), .. first?.Key.ColumnsOf(schema) ?? []];
        bool pays = (tests.Count > 0 || first is not null || search is not null)
            && columns.Except(early).Any(column => schema[column].Type is ColumnType.Text or ColumnType.Json or ColumnType.List);
        byte[] word = Encoding.UTF8.GetBytes(search?.Pattern ?? "");
        return pays ? () => new RowSieve(schema, early, tests, first, width) { Word = word } : null;
    }

    // JSON writers escape none of these characters, and the text that a query sees has no others, except null for NaN.
    private static bool IsPlainSearch(TextMatch test) =>
        test is { Kind: TextMatchKind.Contains, IgnoreCase: false, Operand: ColumnRef, Pattern: { Length: >= ShortestWord } and not "null" }
        && test.Pattern.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == ' ');

    private static IEnumerable<Expr> Conjuncts(Expr? condition) => condition switch
    {
        null => [],
        And both => Conjuncts(both.Left).Concat(Conjuncts(both.Right)),
        _ => [condition],
    };

    private static bool MayRunTwice(Expr value) => value is not Function { MayRunTwice: false } && value.Operands.All(MayRunTwice);

    private static Func<IBlockFinder, UInt128> FinderOf(Expr condition)
    {
        switch (condition)
        {
            case And both when (FinderOf(both.Left), FinderOf(both.Right)) is var (left, right):
                return index => left(index) is var blocks && blocks == 0 ? 0 : blocks & right(index);
            case Or either when (FinderOf(either.Left), FinderOf(either.Right)) is var (left, right):
                return index => left(index) | right(index);
            case Comparison { Kind: ComparisonKind.Equal, Left: ColumnRef text, Right: Literal { Value: string value } }:
                return Holding(text, [value]);
            case TextMatch { Kind: TextMatchKind.Equals, IgnoreCase: false, Operand: ColumnRef text } match:
                return Holding(text, [match.Pattern]);
            case InSet { Operand: ColumnRef text } set when text.Type.IsText() && set.Values.All(member => member.Value is string):
                return Holding(text, set.Values.Select(member => (string)member.Value!));
            case Comparison { Left: ColumnRef number } test when ValueRange.Of(test) is { } range:
                return index => index.Within(number.Column.Index, range.Excludes);
            case Comparison { Left: EpochTime { Operand: ColumnRef epoch } } test when ValueRange.Of(test) is { } range:
                return index => index.Within(epoch.Column.Index, bounds => AsTimes(bounds) is { } times && range.Excludes(times));
            default:
                return _ => UInt128.MaxValue;
        }
    }

    private static Func<IBlockFinder, UInt128> Holding(ColumnRef column, IEnumerable<string> values)
    {
        byte[][] texts = [.. values.Select(Encoding.UTF8.GetBytes)];
        return index => column.Type.IsText() ? index.Holding(column.Column.Index, texts) : UInt128.MaxValue;
    }

    // The unit of an epoch number is told by its size, so bounds carry over only where both are seconds.
    private static NumericChunk<long>? AsTimes(NumericChunk bounds)
    {
        var (min, max) = bounds switch
        {
            NumericChunk<long> whole => (whole.Min, whole.Max),
            NumericChunk<double> numbers => (numbers.Min, numbers.Max),
            _ => (double.NaN, double.NaN),
        };
        return TimeText.IsSeconds(min) && TimeText.IsSeconds(max) && (EpochTime.TicksOf(min), EpochTime.TicksOf(max)) is ({ } from, { } to)
            ? new NumericChunk<long>(default, default, from, to)
            : null;
    }
}
