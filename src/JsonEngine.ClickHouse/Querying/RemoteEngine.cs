using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Sql;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.ClickHouse.Querying;

/// <summary>Runs plans on a ClickHouse table, under a generated schema or, given none, under the one that the table tells of.</summary>
internal sealed class RemoteEngine(ClickHouseTable table, TableSchema? schema) : QueryEngine
{
    private readonly Server _server = table.Server.Patient();
    private TableSchema? _schema = schema;
    private Target? _target;

    public override TableSchema Schema => _schema ?? Connect(CancellationToken.None).Layout.Schema;

    public override bool IsRemote => true;

    public override IEnumerable<RowBatch> Run(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings)
    {
        var target = Connect(settings.Cancellation);
        var (traits, sets) = (target.Traits, new ValueSets());
        var statement = target.Translate(plan, columns);
        statement = traits.IsReadOnly && !traits.Admits(statement.Sql) ? target.Translate(plan, columns, sets) : statement;
        using var reply = _server.With([.. traits.QuerySettings, .. traits.RoomFor(statement.Sql)])
            .QueryAsync(statement.Sql, sets, settings.Cancellation)
            .ToBlockingEnumerable()
            .GetEnumerator();
        while (MoveNext())
        {
            if (reply.Current.Count > 0)
            {
                yield return RowBatch.All(ReplyColumns.ToSegment(plan.Schema, statement, reply.Current));
            }
        }

        bool MoveNext()
        {
            try
            {
                return reply.MoveNext();
            }
            catch (ClickHouseException error) when (error.Code == ErrorCodes.ThrowIf)
            {
                const string Sum = "A sum does not fit in 64 bits. Multiply the column by 1.0 to sum it as a floating-point number.";
                const string Time = "A time lies outside the years 1971 to 2104, which the server's calendar has. Filter those rows out.";
                bool hasCalendar = statement.Sql.Contains("toDateTime(toUInt32(", StringComparison.Ordinal);
                throw new QueryException(hasCalendar ? $"One of two things went wrong. {Time} {Sum}" : Sum, error);
            }
        }
    }

    public override string Explain(PlanNode plan, IReadOnlySet<int> columns, RunSettings settings) =>
        Connect(settings.Cancellation).Translate(plan, columns).Sql;

    public override PendingGroups Group(AggregateNode plan, RunSettings settings)
    {
        var groups = base.Group(plan, settings);
        return groups with
        {
            Finish = regrouping => regrouping is null || plan.Calls.Count == 0
                ? groups.Finish(regrouping)
                : JoinedGroups.TryCompute(
                    plan, groups, regrouping, again => RowBatch.Join(again.Schema, Run(again, again.AllColumns, settings)))
                    ?? groups.Finish(regrouping),
        };
    }

    private Target Connect(CancellationToken cancellation) => _target ?? ConnectAsync(cancellation).GetAwaiter().GetResult();

    private async Task<Target> ConnectAsync(CancellationToken cancellation)
    {
        var traits = await ServerTraits.OfAsync(_server, cancellation).ConfigureAwait(false);
        var name = table.Name.In(traits.Database);
        var server = _server.With(traits.QuerySettings);
        var stored = await StoredTable.FindAsync(server, name, cancellation).ConfigureAwait(false)
            ?? throw new ClickHouseException(
                $"ClickHouse at {table.Server} has no table {name}. Shipping to it creates it.", isTransient: false);
        await Replicas.RequireAlikeAsync(server, stored, cancellation).ConfigureAwait(false);
        var target = new Target(name, new TableLayout(LazyInitializer.EnsureInitialized(ref _schema, stored.ToSchema), stored), traits);

        // A column that the table lacks may be there for the next query, and a profile that cannot be overridden may have changed.
        _target = target.Layout.IsComplete && !traits.IsReadOnly ? target : null;
        return target;
    }

    private sealed record Target(TableName Name, TableLayout Layout, ServerTraits Traits)
    {
        public Statement Translate(PlanNode plan, IReadOnlySet<int> columns, ValueSets? sets = null) =>
            new PlanSql(Name, Layout, Traits.IsRecent, sets).Translate(plan, columns);
    }
}
