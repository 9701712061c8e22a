using System.Text.RegularExpressions;

namespace JsonEngine.ClickHouse.Tests;

public sealed class GrantTests
{
    [Fact]
    public async Task The_grants_of_the_manual_are_enough()
    {
        using var files = new TempDirectory();
        await using var server = new CurrentServer();
        ClickHouseOptions Table() => new() { Url = server.Url, Table = "logs.events", Cluster = "solo" };
        string[] On(string rights) => [$"{rights} ON logs.events", $"{rights} ON logs.events_local"];

        // Only chdb needs this one: its inserts come from a file.
        const string FromFile = "FILE ON *.*";
        await server.RestartAsync([
            .. On("CREATE TABLE, ALTER ADD COLUMN, ALTER COMMENT COLUMN, INSERT"), "CREATE DATABASE ON logs.*",
            "SELECT ON system.merge_tree_settings", "SELECT ON system.clusters", "REMOTE ON *.*", FromFile,
        ]);
        await Calls.Shipper(files.Write("events.jsonl", Calls.Lines(0, 2)), Table()).ShipAsync();

        await server.RestartAsync([.. On("INSERT"), FromFile]);
        File.AppendAllText(files.PathOf("events.jsonl"), Calls.Line(2));
        await Calls.Shipper(files.Path, Table()).ShipAsync();
        Assert.Equal(497, Assert.Throws<ClickHouseException>(() => Calls.AssertExactly(3, Table())).Code);

        // chdb opens every system table to its user. A server opens only a few.
        await server.RestartAsync(On("SELECT"));
        await using var strict = await Relay.StartAsync(server.Url, passage =>
            Regex.IsMatch(passage.Text, @"system\.(?!settings|functions|tables|columns)")
                ? passage.AnswerAsync((500, "Code: 497. Not enough privileges."u8.ToArray()))
                : passage.PassAsync());
        Calls.AssertExactly(3, new() { Url = strict.Url, Table = Table().Table });
    }
}
