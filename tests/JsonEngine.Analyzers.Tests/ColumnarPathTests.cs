namespace JsonEngine.Analyzers.Tests;

public class ColumnarPathTests
{
    [Theory]
    [InlineData(
        """Logs.{|JE1012:Where|}(e => e.LatencyMs > 5 && e.Model.ToUpper().Trim() == "A");""",
        "columns cannot express 'e.Model.ToUpper()'")]
    [InlineData("Logs.{|JE1012:Count|}(e => e.Ts.Value.Hour == 9);", "columns cannot express 'e.Ts.Value.Hour'")]
    [InlineData("Logs.{|JE1012:Sum|}(e => e.TokensInput ?? 0);", "columns cannot express 'e.TokensInput ?? 0'")]
    [InlineData(
        "_ = from e in Logs {|JE1012:where Math.Abs(e.LatencyMs.Value) > 5|} select e.Model;",
        "columns cannot express 'Math.Abs(e.LatencyMs.Value)'")]
    [InlineData("Func<LlmLog, bool> slow = e => e.LatencyMs > 5; Logs.{|JE1012:Any|}(slow);", "'slow' takes a record rather than columns")]
    [InlineData("Logs.{|JE1012:Where|}((LlmLog e) => e.LatencyMs > 5);", "its lambda does not compile over columns")]
    [InlineData("Logs.{|JE1012:Where|}((e, i) => i > 5);", "columns have no row index")]
    [InlineData("Logs.{|JE1012:DistinctBy|}(e => e.Model);", "a query has no columnar DistinctBy (a query has GroupBy)")]
    [InlineData("Logs.GroupBy(e => e.Model).Select(g => g.{|JE1012:First|}().Route);", "a group has no columnar First")]
    [InlineData("Logs.Select(e => e.LatencyMs).{|JE1012:Average|}();", "it follows Select, which makes a value for every row")]
    public async Task The_warning_says_why(string source, string reason) =>
        Assert.Contains($"runs row by row over records, because {reason}", Assert.Single(await Verify.Diagnostics(source)));

    [Fact]
    public Task Columnar_queries_and_deliberate_reads_of_records_raise_no_alarm() => Verify.Diagnostics("""
        Logs.Where(e => e.Model == "gpt-4.1" && e.LatencyMs >= Number)
            .GroupBy(e => new { e.Model, e.Route })
            .Select(g => new { g.Key.Model, Calls = g.Count(), Avg = g.Average(e => e.LatencyMs), P95 = g.Percentile(e => e.LatencyMs, 95) })
            .OrderByDescending(r => r.Calls)
            .Sum(r => r.Calls);
        _ = from e in EngineExecutionStore.FromJsonl("data") where !e.Metrics.Success group e by e.EngineId into g select new { g.Key, Calls = g.Count() };
        Logs.AsEnumerable().Where(e => e.Model.Trim() == "a");
        ((IEnumerable<LlmLog>)Logs).Where(e => e.Model.Trim() == "a");
        Logs.Take(5).ToDictionary(e => e.SessionId);
        Logs.Where(e => e.SessionId == "s").Single();
        """);

    [Fact]
    public Task The_fix_opts_out_in_the_layout_of_the_query() => Verify.Fix(
        """
        Logs.{|JE1012:DistinctBy|}(e => e.Model);
        Logs
            .{|JE1012:Where|}(e => e.Model.Trim() == "a");
        """,
        """
        Logs.AsEnumerable().DistinctBy(e => e.Model);
        Logs
            .AsEnumerable()
            .Where(e => e.Model.Trim() == "a");
        """);
}
