using DuckDB.NET.Data;

namespace JsonEngine.Arrow.Tests;

internal static class DuckDb
{
    private static readonly Lazy<DuckDBConnection> Connection = new(() =>
    {
        var connection = new DuckDBConnection("DataSource=:memory:;autoinstall_known_extensions=false");
        connection.Open();
        return connection;
    });

    /// <summary>The first cell of the answer.</summary>
    public static object? Ask(string sql) => Column(sql).FirstOrDefault();

    public static List<object> Column(string sql)
    {
        lock (Connection)
        {
            using var command = Connection.Value.CreateCommand();
            command.CommandText = sql;
            using var reader = command.ExecuteReader();
            List<object> cells = [];
            while (reader.Read())
            {
                cells.Add(reader.GetValue(0));
            }

            return cells;
        }
    }
}
