namespace JsonEngine.Analyzers.Tests;

public class PercentileTests
{
    [Fact]
    public Task A_percentile_outside_the_range_is_reported() => Verify.Diagnostics("""
        Logs.Percentile(e => e.LatencyMs, {|JE1006:101|});
        Logs.GroupBy(e => e.Model).Select(g => g.ApproximatePercentile(e => e.LatencyMs, percentile: {|JE1006:double.NaN|}));
        _ = new AggregationOptions { ComputePercentiles = [50, Number, {|JE1006:-1|}] };
        """);

    [Fact]
    public Task Percentiles_in_range_raise_no_alarm() => Verify.Diagnostics("""
        _ = new AggregationOptions { ComputePercentiles = [0, 0.1, 1, 99.9, 100] };
        Logs.Percentile(e => e.LatencyMs, Number);
        Mine(500);

        static void Mine(double percentile) { }
        """);

    [Fact]
    public Task The_fix_turns_a_fraction_into_a_percentile() => Verify.Fix(
        "Logs.Percentile(e => e.LatencyMs, {|JE1007:0.999|});",
        "Logs.Percentile(e => e.LatencyMs, 99.9);");
}
