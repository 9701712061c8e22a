using System.Collections.Immutable;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;

namespace JsonEngine.Querying.Text;

/// <summary>The rows that a step of a text query sees: their own fields, and behind those the fields of the rows they came from.</summary>
/// <param name="Plan">The rows.</param>
/// <param name="Distances">For each field: 0 if it is the rows' own, or how many unnestings ago it was.</param>
/// <param name="Arrays">The paths of the arrays that were unnested, the latest first.</param>
internal sealed record Scope(PlanNode Plan, ImmutableArray<int> Distances, ImmutableList<string> Arrays)
{
    /// <summary>The distance of the field that holds a row's line, which no name reaches.</summary>
    public const int OfLine = -1;

    public TableSchema Schema => Plan.Schema;

    /// <summary>The text that each row was read from, as long as rows are still lines.</summary>
    public ColumnInfo? Line => Arrays.IsEmpty ? ColumnsAt(OfLine).FirstOrDefault() : null;

    /// <summary>Every column that a name can mean.</summary>
    public IEnumerable<ColumnInfo> Named => Enumerable.Range(0, Arrays.Count + 1).SelectMany(ColumnsAt);

    public static Scope Of(PlanNode plan) => new(plan, [.. plan.Schema.Fields.Select(_ => 0)], []);

    /// <summary>For a step that keeps the columns.</summary>
    public Scope Then(PlanNode step) => this with { Plan = step };

    public Scope Unnest(Expr list)
    {
        var elements = new ExpandNode(Plan, list);
        var own = Enumerable.Repeat(0, elements.Schema.Fields.Count - Distances.Length);
        return new(
            elements, [.. own, .. Distances.Select(distance => distance == OfLine ? OfLine : distance + 1)], Arrays.Insert(0, $"{list}"));
    }

    public IEnumerable<ColumnInfo> ColumnsAt(int distance) => Schema.Columns
        .Where(column => column.Parent is null)
        .Where((_, field) => Distances[field] == distance)
        .SelectMany(Schema.WithDescendants);

    /// <summary>The nearest column of that name. An element's field may also be named with its array, as <c>calls.ms</c>.</summary>
    public ColumnInfo? Find(string path)
    {
        var found = Enumerable.Range(0, Arrays.Count + 1).Select(distance => ColumnLookup.Find(ColumnsAt(distance), path));
        var qualified = Arrays.Select((array, distance) => path.StartsWith(array + ".", StringComparison.Ordinal)
            ? ColumnLookup.Find(ColumnsAt(distance), path[(array.Length + 1)..])
            : null);
        return found.Concat(qualified).FirstOrDefault(column => column is not null);
    }

    /// <summary>The rows with their own fields alone.</summary>
    public PlanNode OwnFields()
    {
        Field[] fields = [.. Schema.Fields.Where((_, field) => Distances[field] == 0)];
        return fields.Length == Distances.Length
            ? Plan
            : new ReshapeNode(Plan, fields, [.. ColumnsAt(0).Select(column => new ColumnRef(column))], "Keep the rows' own columns");
    }
}
