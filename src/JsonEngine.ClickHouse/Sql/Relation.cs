using System.Text;

namespace JsonEngine.ClickHouse.Sql;

internal sealed record OrderTerm(string Sql, bool Descending = false)
{
    public override string ToString() => Descending ? $"{Sql} DESC" : Sql;
}

/// <summary>
/// A SELECT that still takes steps. They are kept in one for as long as SQL's order of clauses allows, because only the innermost
/// query runs on the shards.
/// </summary>
/// <param name="From">A table or a query.</param>
/// <param name="Columns">By the index of the plan's column.</param>
internal sealed record Relation(string From, IReadOnlyList<SqlColumn> Columns)
{
    public string? ArrayJoin { get; init; }

    public string? Where { get; init; }

    /// <summary>The order that the rows are meant to have. They are sorted only where it shows.</summary>
    public IReadOnlyList<OrderTerm> Order { get; init; } = [];

    /// <summary>One value that rises in that order, if there is one: the least in a group tells where it first appears.</summary>
    public string? Rank { get; init; }

    public string? Limit { get; init; }

    public static string Subquery(string sql) => $"(\n    {sql.Replace("\n", "\n    ", StringComparison.Ordinal)}\n)";

    public string Select(AliasList outputs, bool isSorted, IEnumerable<string>? groupBy = null)
    {
        var sql = new StringBuilder("SELECT ").Append(outputs).Append("\nFROM ").Append(From);
        Add("ARRAY JOIN", ArrayJoin);
        Add("WHERE", Where is null ? null : SqlText.Dense(Where));
        Add("GROUP BY", string.Join(", ", groupBy ?? []));
        Add("ORDER BY", isSorted || Limit is not null ? string.Join(", ", Order.DistinctBy(term => term.Sql)) : null);
        Add("LIMIT", Limit);
        return sql.ToString();

        void Add(string clause, string? text) => sql.Append(string.IsNullOrEmpty(text) ? "" : $"\n{clause} {text}");
    }

    /// <summary>The same rows from a subquery, with the wanted columns.</summary>
    public Relation Wrap(IReadOnlySet<int> wanted, Aliases aliases, bool isSorted = false)
    {
        var outputs = new AliasList(aliases);
        SqlColumn[] columns = [.. Columns.Select((column, index) => wanted.Contains(index) ? column.Map(outputs.Add) : SqlColumn.Absent)];
        OrderTerm[] order = [.. Order.Select(term => term with { Sql = outputs.Add(term.Sql) })];
        string? rank = Rank is null ? null : outputs.Add(Rank);
        return new(Subquery(Select(outputs, isSorted)), columns) { Order = order, Rank = rank };
    }

    /// <summary>The same rows, with a <see cref="Rank"/>.</summary>
    public Relation Ranked(IReadOnlySet<int> wanted, Aliases aliases)
    {
        if (Rank is not null)
        {
            return this;
        }

        var sorted = Wrap(wanted, aliases, isSorted: true);
        return (sorted with { Rank = "rowNumberInAllBlocks()" }).Wrap(wanted, aliases);
    }
}
