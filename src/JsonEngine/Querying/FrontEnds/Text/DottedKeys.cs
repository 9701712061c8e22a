using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;

namespace JsonEngine.Querying.Text;

/// <summary>Makes one column of <c>{"a.b":1}</c> and <c>{"a":{"b":1}}</c>, which are read apart. It takes the nested one's place.</summary>
internal static class DottedKeys
{
    public static Scope Merge(Scope scope, QueryContext context)
    {
        var schema = scope.Schema;
        if (!schema.Columns.Any(column => column.Field.Name.Contains('.', StringComparison.Ordinal)))
        {
            return scope;
        }

        var twins = scope.Distances.Distinct()
            .SelectMany(distance => scope.ColumnsAt(distance).GroupBy(column => column.Path))
            .Select(alike => alike.OrderByDescending(column => Ancestors(column).Count()).ToList())
            .Where(alike => alike.Count > 1 && alike.Exists(column => column.Type != ColumnType.Object))
            .ToList();
        foreach (var alike in twins.Where(alike => alike.Exists(column => column.Type == ColumnType.Object)))
        {
            context.Warn(
                $"{Excerpt.Quote(alike[0].Path)} is an object in some rows, and a dotted key with a value in others. They stay apart.");
            alike.RemoveAll(column => column.Type == ColumnType.Object);
        }

        twins.RemoveAll(alike => alike.Count < 2);
        return twins.Count == 0 ? scope : Reshape(scope, twins, context);
    }

    /// <summary>The value of whichever of the columns has one.</summary>
    public static Expr ValueOf(TableSchema schema, IEnumerable<ColumnInfo> twins, QueryContext context)
    {
        ColumnRef[] all = [.. twins.Select(column => new ColumnRef(column))];
        ColumnRef[] values = [.. all.Where(value => !value.Column.Field.IsAlwaysMissing).DefaultIfEmpty(all[0])];
        if (values.Length == 1)
        {
            return values[0];
        }

        if (values.All(value => value.Type == ColumnType.List && LayoutOf(value.Column).SequenceEqual(LayoutOf(values[0].Column))))
        {
            return new EitherList(values);
        }

        if (values.All(value => Blend.CommonType(values[0], value) is not null))
        {
            return values.Aggregate<Expr>(Either);
        }

        context.Warn($"Column {Excerpt.Quote(values[0].Column.Path)} holds mixed kinds, so it is read as text.");
        return values
            .Select(Expr (value) =>
                new ToText(value.Type is ColumnType.List or ColumnType.Object ? new JsonOf(schema, value.Column) : value))
            .Aggregate(Either);

        Expr Either(Expr first, Expr next) => new EitherValue(new Coalesce(first, next), context.LossesOf(values[0].Column.Path));
    }

    private static Scope Reshape(Scope scope, List<List<ColumnInfo>> twins, QueryContext context)
    {
        var (kept, dropped) = (twins.ToDictionary(alike => alike[0]), twins.SelectMany(alike => alike.Skip(1)).ToHashSet());
        var children = scope.Schema.Columns.ToLookup(column => column.Parent);
        List<Expr> values = [];
        var fields = FieldsIn(null);
        return scope with
        {
            Plan = new ReshapeNode(scope.Plan, fields, values, $"Join the dotted and the nested {string.Join(", ", kept.Keys)}"),
            Distances =
                [.. scope.Distances.Zip(children[null]).Where(field => !dropped.Contains(field.Second)).Select(field => field.First)],
        };

        Field[] FieldsIn(ColumnInfo? parent) => [.. children[parent].Where(column => !dropped.Contains(column)).Select(FieldOf)];

        Field FieldOf(ColumnInfo column)
        {
            if (kept.TryGetValue(column, out var alike))
            {
                values.Add(ValueOf(scope.Schema, alike, context));
                return Fields.For(values[^1], column.Field.Name);
            }

            // An object is also there where one of its members came as a dotted key.
            var members = twins.Where(twin => Ancestors(twin[0]).Contains(column)).SelectMany(twin => twin.Skip(1)).ToList();
            values.Add(members.Count == 0
                ? new ColumnRef(column)
                : members.Prepend(column).Select(Expr (part) => new Not(new IsNull(new ColumnRef(part))))
                    .Aggregate((a, b) => new Or(a, b)));
            return column.Type == ColumnType.Object ? column.Field with { Children = FieldsIn(column) } : column.Field;
        }
    }

    private static IEnumerable<ColumnInfo> Ancestors(ColumnInfo column) =>
        column.Parent is { } parent ? Ancestors(parent).Append(parent) : [];

    private static IEnumerable<(string Path, ColumnType Type)> LayoutOf(ColumnInfo list) =>
        list.Elements?.Columns.SelectMany(column => LayoutOf(column).Prepend((column.Path, column.Type))) ?? [];
}
