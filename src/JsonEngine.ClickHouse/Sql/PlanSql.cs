using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;
using JsonEngine.Querying.Plan;
using JsonEngine.Querying.Steps;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>A query, and where in its rows the plan's columns are.</summary>
/// <param name="Sql">With no format.</param>
/// <param name="Cells">The names of a row's cells, in order.</param>
/// <param name="Columns">By the index of the plan's column, in terms of those names; null for one that was not asked for.</param>
internal sealed record Statement(string Sql, IReadOnlyList<string> Cells, IReadOnlyList<SqlColumn?> Columns);

/// <summary>Translates one plan, in SQL that ClickHouse 18.16 and current releases both take.</summary>
internal sealed class PlanSql(TableName table, TableLayout layout, bool isRecent, ValueSets? sets = null)
{
    private readonly Aliases _aliases = new() { Sets = sets };

    public Statement Translate(PlanNode plan, IReadOnlySet<int> wanted)
    {
        var rows = Rows(plan, wanted);
        var outputs = new AliasList(_aliases);

        // JSON has no NaN or infinity.
        SqlColumn Output(SqlColumn column, int index) => column.IsComputed && plan.Schema[index].Type == ColumnType.Number
            ? column.Map(sql => outputs.Add($"toString({sql})"))
            : column.Map(outputs.Add);

        SqlColumn?[] columns = [.. rows.Columns.Select((column, index) => wanted.Contains(index) ? Output(column, index) : null)];
        if (outputs.Count == 0)
        {
            outputs.Add(Dense("1"));
        }

        return new(rows.Select(outputs, isSorted: true), [.. outputs.Names], columns);
    }

    private static IEnumerable<OrderTerm> TermsOf(Scalar key, bool descending)
    {
        bool mayBeNaN = key is { Type: ColumnType.Number, IsComputed: true };
        string value = key.Type.IsText() ? TextSql.Sortable(key.Canonical) : key.Canonical;
        OrderTerm?[] terms =
        [
            key.Missing is null ? null : new(key.Missing, !descending),
            mayBeNaN ? new($"isNaN({value})", !descending) : null,
            new(mayBeNaN ? $"if(isNaN({value}), 0.0, {value})" : value, descending),
        ];
        return terms.OfType<OrderTerm>().Where(term => !IsConstant(term.Sql));
    }

    // An object is absent only where its column is NULL.
    private static SqlColumn Reshaped(ReshapeNode step, int column, Relation input, ExprSql sql) => step.Values[column] switch
    {
        ColumnRef same => input.Columns[same.Column.Index],
        var isPresent when step.Schema[column].Type == ColumnType.Object =>
            new($"if({sql.Condition(isPresent)}, 1, NULL)", IsNullable: true),
        var value => sql.Column(value),
    };

    private Relation Rows(PlanNode plan, IReadOnlySet<int> wanted)
    {
        if (plan.Input is null)
        {
            return new($"{table.Sql} FINAL", [.. layout.Columns.Select(SqlColumn.Of)])
            {
                // Old servers fail to merge sorted shards unless the order names every column that FINAL reads.
                Order = [new(Name(RowKey.Position)), new(Name(RowKey.Source)), new(Name(RowKey.Hash)), new(Name(layout.Order.First))],
                Rank = Name(RowKey.Position),
            };
        }

        var read = plan.InputColumns(wanted);
        var input = Rows(plan.Input, read);
        if ((input.Limit is not null && plan is not (ProjectNode or ReshapeNode))
            || (input.ArrayJoin is not null && plan is UnnestNode or ExpandNode))
        {
            input = input.Wrap(read, _aliases);
        }

        if (plan is AggregateNode grouping && (grouping.Keys.Count > 0 || grouping.Calls.Any(call => call.PicksRow)))
        {
            input = input.Ranked(read, _aliases);
        }

        var sql = new ExprSql(plan.Input.Schema, input.Columns, _aliases);
        return plan switch
        {
            FilterNode step => input with { Where = All([input.Where, .. LimitsOf(step), sql.Condition(step.Condition)]) },
            SortNode step =>
                input with
                {
                    Order = [.. step.Keys.SelectMany(key => TermsOf(sql.Value(key.Value), key.Descending)), .. input.Order],
                    Rank = null,
                },
            SliceNode { Take: 0 } => input with { Where = "0" },
            SliceNode step =>
                input with { Limit = $"{Digits(step.Skip)}, {Digits(Math.Min(step.Take ?? long.MaxValue, long.MaxValue - step.Skip))}" },
            ProjectNode step => input with { Columns = [.. step.Values.Select(sql.Column)] },
            ReshapeNode step => input with { Columns = [.. step.Values.Select((_, column) => Reshaped(step, column, input, sql))] },
            UnnestNode step => Unnest(step.List, input, wanted),
            ExpandNode { List: ColumnRef list } when Unnest(list.Column, input, wanted) is var elements =>
                elements with { Columns = [.. elements.Columns, .. input.Columns] },
            AggregateNode step => Aggregate(step, input, sql),
            _ => throw Untranslatable.Unknown(plan),
        };
    }

    /// <summary>
    /// The limits on the partitioning time, said again of the table's key, by which the server skips what lies outside them.
    /// </summary>
    private IEnumerable<string> LimitsOf(FilterNode filter)
    {
        foreach (var condition in filter.Input is ScanNode ? ExprSql.Flatten<And>(filter.Condition) : [])
        {
            if (condition is Comparison { Left: ColumnRef time, Right: Literal { Value: long ticks } } limit
                && time.Column == layout.Time?.Column)
            {
                yield return layout.Order.Limit(ExprText.Symbol(limit.Kind), ticks);
            }
        }
    }

    private Relation Unnest(ColumnInfo array, Relation input, IReadOnlySet<int> wanted)
    {
        var list = input.Columns[array.Index];
        var items = new AliasList(_aliases);
        var columns = list.Elements(array.Elements!, wanted, items.Add);
        string index = items.Add(list.Indexes());
        return input with
        {
            Columns = columns,
            ArrayJoin = items.ToString(),
            Order = [.. input.Order, new(index)],
            Rank = input.Rank is null ? null : $"tuple({input.Rank}, {index})",
        };
    }

    private Relation Aggregate(AggregateNode step, Relation input, ExprSql sql)
    {
        var outputs = new AliasList(_aliases);
        List<SqlColumn> columns = [.. step.Keys.Select(expr =>
        {
            var key = sql.Value(expr);
            string value = outputs.Add(Dense(key.Canonical));
            var column = SqlColumn.Of(key with { Value = value, Missing = key.Missing is null ? null : outputs.Add(Dense(key.Missing)) });
            return sql.Structured(expr) is { Sql: not null } whole && (whole with { Sql = null }).Map(outputs.Add) is var rest
                ? column with { Embedded = rest.Embedded, Inner = rest.Inner }
                : column;
        })];

        string[] keys = [.. outputs.Names];
        columns.AddRange(step.Calls.Select(call => SqlColumn.Of(new AggregateSql(call, sql, outputs, input.Rank).Figure(isRecent))));
        string first = outputs.Add(keys.Length == 0 ? "toInt64(count())" : $"min({input.Rank})");

        // Rows of different shippers can share a position, and the keys then keep the order the same from run to run.
        return new(
            Relation.Subquery(input.Select(outputs, isSorted: false, keys)),
            columns)
        { Order = [new(first), .. keys.Select(key => new OrderTerm(key))], Rank = first };
    }
}
