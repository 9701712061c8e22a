using JsonEngine.ClickHouse.Http;
using JsonEngine.ClickHouse.Tables;
using JsonEngine.Columns;

namespace JsonEngine.ClickHouse.Shipping;

/// <summary>A table that is ready to take a schema's rows.</summary>
internal sealed record Destination(string TableId, NativeInsert Insert, ServerTraits Traits)
{
    public static async Task<Destination> PrepareAsync(
        ClickHouseTable table, TableSchema schema, bool checksEveryServer, CancellationToken cancellation)
    {
        var traits = await ServerTraits.OfAsync(table.Server, cancellation).ConfigureAwait(false);
        var layout = await new TableInstaller(table, schema, traits, cancellation).InstallAsync(checksEveryServer).ConfigureAwait(false);
        return new(layout.Header.Id, new NativeInsert(table.Name.In(traits.Database), layout), traits);
    }
}
