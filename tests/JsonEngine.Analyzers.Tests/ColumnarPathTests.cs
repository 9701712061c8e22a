namespace JsonEngine.Analyzers.Tests;

public class ColumnarPathTests
{
    [Theory]
    [InlineData(
        "_ = from e in Logs {|JE1012:where e.Model is null|} select e.Model;", "only method syntax can run this expression on columns")]
    [InlineData("bool Any(Func<LlmLog, bool> slow) => Logs.{|JE1012:Any|}(slow); Any(_ => true);",
        "the compiler cannot see what 'slow' reads")]
    [InlineData("Logs.{|JE1012:Aggregate|}(new LlmLog(), (_, e) => e);", "its lambda uses the whole record")]
    [InlineData("Logs.{|JE1012:Where|}(e => e.Model is \"a\" && Number++ > 0);", "'Number++' has a side effect")]
    [InlineData("Logs.{|JE1012:Count|}(e => e.ToJson().Contains('x'));", "its lambda uses the whole record")]
    [InlineData("Logs.{|JE1012:Where|}((e, i) => i > 5);", "a query has no columnar Where with these arguments")]
    [InlineData("Logs.GroupBy(e => e.Model).Select(g => g.{|JE1012:Reverse|}());", "a group has no columnar Reverse")]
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
        Logs.Where(e => e.Model.ToUpper().Trim() == "A" && e.Ts.Value.Hour == 9).Sum(e => e.TokensInput ?? 0);
        Logs.DistinctBy(e => e.Model);
        Logs.Aggregate(0L, (total, e) => total + (e.TokensInput ?? 0));
        Func<LlmLog, bool> slow = e => e.LatencyMs > 5;
        Logs.Any(slow);
        Logs.GroupBy(e => e.Model).Select(g => g.First().Route);
        Logs.Select(e => e.LatencyMs).Average();
        Logs.AsEnumerable().Where(e => e.Model.Trim() == "a");
        ((IEnumerable<LlmLog>)Logs).Where(e => e.Model.Trim() == "a");
        Logs.Take(5).ToDictionary(e => e.SessionId);
        Logs.Where(e => e.SessionId == "s").Single();
        """);

    [Fact]
    public Task The_fix_opts_out_in_the_layout_of_the_query() => Verify.Fix(
        """
        Logs.{|JE1012:TakeWhile|}(e => e.Model == "a");
        Logs
            .{|JE1012:Where|}((e, i) => i > 5);
        _ = from e in Logs {|JE1012:where e.Model is null|} select e;
        """,
        """
        Logs.AsEnumerable().TakeWhile(e => e.Model == "a");
        Logs
            .AsEnumerable()
            .Where((e, i) => i > 5);
        _ = from e in Logs.AsEnumerable() where e.Model is null select e;
        """);
}
