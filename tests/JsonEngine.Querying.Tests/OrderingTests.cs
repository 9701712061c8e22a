using System.Text;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Tests;

/// <summary>Sorts, pages and the first rows of groups, as plans, against LINQ to Objects.</summary>
public sealed class OrderingTests
{
    private static readonly List<Specimen> Rows = RandomRows.Make(21, 24_000);

    private static readonly Comparer<object?> Ordinal = Comparer<object?>.Create(
        (left, right) => left is string a && right is string b
            ? string.CompareOrdinal(a, b)
            : Comparer<object?>.Default.Compare(left, right));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Any_window_of_any_order_has_the_rows_of_a_stable_sort(bool isLoaded)
    {
        using var directory = new TempDirectory();
        var query = Open(directory, isLoaded);
        var random = new Random(isLoaded ? 1 : 2);
        for (int round = 0; round < 40; round++)
        {
            var keys = SomeKeys(query.Schema, random, random.Next(1, 4));
            int skip = random.Pick(0, 0, 3, 4500, 23_990, 30_000), take = random.Pick(1, 10, 700, int.MaxValue);
            var plan = SliceNode.Over(new SortNode(query.Plan, [.. keys.Select(key => key.Key)]), skip, take);

            Assert.Equal(Sorted(Rows, keys).Skip(skip).Take(take).Select(row => row.Id), Ids(query.Then(plan)));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_first_rows_of_groups_are_those_of_a_sort_of_each(bool isLoaded)
    {
        using var directory = new TempDirectory();
        var query = Open(directory, isLoaded);
        var random = new Random(isLoaded ? 3 : 4);
        for (int round = 0; round < 40; round++)
        {
            var (keys, order) = (SomeKeys(query.Schema, random, random.Next(3)), SomeKeys(query.Schema, random, random.Next(3)));
            int count = random.Pick(0, 1, 1, 1, 3, 50, int.MaxValue);
            var plan = new FirstOfGroupsNode(query.Plan, [.. keys.Select(key => key.Key.Value)], [.. order.Select(key => key.Key)], count);

            Assert.Equal(
                Rows.GroupBy(row => (keys.ElementAtOrDefault(0)?.Of(row), keys.ElementAtOrDefault(1)?.Of(row)))
                    .SelectMany(group => Sorted(group, order).Take(count))
                    .Select(row => row.Id),
                Ids(query.Then(plan)));
        }
    }

    [Fact]
    public void A_scan_that_outgrows_its_answer_still_gives_the_first_rows_of_groups()
    {
        using var directory = new TempDirectory();
        Specimen[] rows =
            [.. Enumerable.Range(0, 150_000).Select(id => new Specimen { Id = id, Medium = id * 7919L % 20_011, Small = id % 11 })];
        var query = SpecimenStore.ScanJsonl(directory.Write("rows.jsonl", RandomRows.ToJsonl(rows)), new() { BlockBytes = 200_000 }).Bound;
        var plan = new FirstOfGroupsNode(query.Plan, [Column(query.Schema, "medium")], [new(Column(query.Schema, "small"), true)], 2);

        Assert.Equal(
            rows.GroupBy(row => row.Medium).SelectMany(group => group.OrderByDescending(row => row.Small).Take(2)).Select(row => row.Id),
            Ids(query.Then(plan)));
    }

    [Fact]
    public void Texts_that_are_prefixes_of_each_other_sort_at_any_length()
    {
        Specimen[] rows = [.. Enumerable.Range(0, 300).Select(id => new Specimen { Id = id, Label = new string('\0', id * 37 % 300 * 5) })];

        Assert.Equal(
            rows.OrderBy(row => row.Label!.Length).Select(row => row.Id),
            SpecimenStore.FromRecords(rows).OrderBy(e => e.Label).Select(e => e.Id));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void NaN_is_the_least_value_and_the_greatest_only_of_its_like(int copies)
    {
        double[] amounts = [0, 2, 0, -1, 0];
        Specimen[] rows =
            [.. Enumerable.Range(0, 5 * copies).Select(id => new Specimen { Id = id, Small = id % 5, Amount = amounts[id % 5] })];
        var store = SpecimenStore.FromRecords(rows);

        Assert.Equal(double.NaN, store.Min(e => e.Amount / e.Amount));
        Assert.Equal(1, store.Max(e => e.Amount / e.Amount));
        Assert.Equal(double.NaN, store.Where(e => e.Amount == 0).Max(e => e.Amount / e.Amount));
        Assert.Equal(
            rows.GroupBy(row => row.Small < 2).Select(g => (g.Min(e => e.Amount / e.Amount), g.Max(e => e.Amount / e.Amount))),
            store.GroupBy(row => row.Small < 2).Select(g => (g.Min(e => e.Amount / e.Amount), g.Max(e => e.Amount / e.Amount))));
    }

    [Fact]
    public void The_greatest_number_of_threads_is_no_overflow() =>
        Assert.Equal([2, 4], OrderedParallel.Select([1, 2], item => item * 2, int.MaxValue, default));

    [Fact]
    public void A_failure_of_shared_work_reaches_the_caller_as_it_is() =>
        Assert.Throws<DivideByZeroException>(() => OrderedParallel.For(1000, item => _ = 1 / (item - 500), 4, default));

    private static BoundQuery Open(TempDirectory directory, bool isLoaded)
    {
        var options = new ReadOptions { BlockBytes = 400_000 };
        string lines = RandomRows.ToJsonl(Rows);
        return isLoaded
            ? SpecimenStore.FromJsonl(new MemoryStream(Encoding.UTF8.GetBytes(lines)), options).Bound
            : SpecimenStore.ScanJsonl(directory.Write("rows.jsonl", lines), options).Bound;
    }

    private static ColumnRef Column(TableSchema schema, string path) => new(schema.Find(path)!);

    private static Term[] SomeKeys(TableSchema schema, Random random, int count)
    {
        (Expr Value, Func<Specimen, object?> Of)[] choices =
        [
            (Column(schema, "id"), row => row.Id),
            (Column(schema, "at"), row => row.At),
            (Column(schema, "small"), row => row.Small),
            (Column(schema, "medium"), row => row.Medium),
            (Column(schema, "extreme"), row => row.Extreme),
            (Column(schema, "amount"), row => row.Amount),
            (Column(schema, "flag"), row => row.Flag),
            (Column(schema, "kind"), row => row.Kind),
            (Column(schema, "label"), row => row.Label),

            // NaN, both infinities and both zeros.
            (new Arithmetic(ColumnType.Number, ArithmeticKind.Divide, Column(schema, "small"), Column(schema, "medium")),
                row => (double?)row.Small / row.Medium),
            (Exprs.Calculate(ArithmeticKind.Multiply, Column(schema, "amount"), Literal.Of(0.0)), row => row.Amount * 0.0),
        ];
        return [.. random.GetItems(choices, count).Select(choice => new Term(new SortKey(choice.Value, random.Next(2) == 0), choice.Of))];
    }

    private static IEnumerable<Specimen> Sorted(IEnumerable<Specimen> rows, Term[] keys) => keys.Aggregate(
        rows.OrderBy(_ => 0), (sorted, key) => sorted.CreateOrderedEnumerable(key.Of, Ordinal, key.Key.Descending));

    private static List<long> Ids(BoundQuery query) =>
        [.. query.Run(new HashSet<int> { 0 }).SelectMany(batch => batch.Rows.Select(((NumericChunk)batch.Segment[0]).GetInt64))];

    private sealed record Term(SortKey Key, Func<Specimen, object?> Of);
}
