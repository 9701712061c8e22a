namespace JsonEngine.Analyzers.Tests;

public class HandleTests
{
    [Fact]
    public Task Logic_branches_tuples_and_helpers_raise_no_alarm() => Verify.Diagnostics("""
        Logs.Where(e => e.Model == "a" && (e.LatencyMs > 5 || !(e.Route == "b")));
        Logs.Sum(e => e.Status == "ok" ? e.TokensInput : 0);
        Logs.Where(e => { if (e.LatencyMs > 5) { return true; } var model = e.Model; return Number switch { 1 => model == "a", _ => false }; });
        Logs.Where(e => (e.Model, e.Route) == ("a", "b") && IsSlow(e) && e.LatencyMs > Limit());
        Logs.Where(e => new[] { "a", "b" }.Select(name => e.Model == name).Aggregate((left, right) => left | right));
        Logs.Select(e => e.LatencyMs > 5 ? $"{e.Model}{Number++}" : "fast");
        Logs.GroupBy(e => Number++).Select(g => ++Number);
        var settings = new Settings();
        Logs.Where(e => e.LatencyMs > settings.Lazy && e.TokensInput > new Settings().Next() && e.TokensOutput > Fill([]));

        static int Fill(HashSet<int> numbers) => numbers.Add(new Random(1).Next()) ? 1 : 0;
        static Condition IsSlow(LlmLogColumns e) => e.LatencyMs > 5;
        static int Limit() { Console.WriteLine("asked"); return 5; }

        class Settings
        {
            private int _count;

            public int? Lazy => field ??= Random.Shared.Next();

            public int Next() => ++_count;
        }
        """);

    [Fact]
    public Task A_column_cannot_be_formatted_matched_or_compared_as_an_object() => Verify.Diagnostics("""
        Logs.Where(e => $"{{|JE1013:e.Model|}}" == "a" || {|JE1013:e.Route|} + "/" == "b");
        Logs.Where(e => {|JE1013:e.TokensInput|}.ToString() == "1" || {|JE1013:string.Equals(e.Model, "a")|});
        Logs.Where(e => {|JE1013:e.Tags is { }|} && JsonSerializer.Serialize({|JE1013:e|}) != "");
        Logs.Where(e => e.Model.Equals("a") && e.Route == $"r{Number}" + Text);
        Logs.Select(e => $"{e.Model}/" + e.TokensInput.ToString());
        """);

    [Theory]
    [InlineData("{|JE1013:e.Model is { }|}", "e.Model != null")]
    [InlineData("!({|JE1013:e.Model is string|})", "!(e.Model != null)")]
    [InlineData("!{|JE1013:Equals(e.Model, Text)|}", "!(e.Model == Text)")]
    [InlineData("{|JE1013:e.TokensInput.Equals(5L)|}", "e.TokensInput == 5L")]
    public Task The_fix_gives_the_same_test_with_operators(string test, string fixedTest) =>
        Verify.Fix($"Logs.Count(e => {test});", $"Logs.Count(e => {fixedTest});", choice: 1);

    [Fact]
    public Task A_side_effect_is_refused_where_the_lambda_is_not_called_for_each_item() => Verify.Fix(
        """
        var random = new Random();
        Logs.Take(5).Count(e => {|JE1014:random.Next(2)|} == 0);
        _ = from e in Logs group e by {|JE1014:Number++|};
        _ = from e in Logs group e by e.Model into g select {|JE1014:++Number|};
        """,
        """
        var random = new Random();
        Logs.Take(5).AsEnumerable().Count(e => random.Next(2) == 0);
        _ = from e in Logs.AsEnumerable() group e by Number++;
        _ = from e in Logs.AsEnumerable() group e by e.Model into g select ++Number;
        """);

    [Fact]
    public Task The_compilers_errors_for_a_long_count_and_a_nullable_average_have_a_fix() => Verify.Fix(
        """
        var calls = EngineExecutionStore.FromJsonl("data");
        int total = {|CS0266:calls.Count()|};
        var mean = calls.Average(e => e.Metrics.LatencyMs);
        _ = Math.Sqrt({|CS1503:mean|});
        _ = calls.GroupBy(e => e.EngineId).Select(g => g.Max(e => e.Timestamp).{|CS1061:Year|});
        """,
        """
        var calls = EngineExecutionStore.FromJsonl("data");
        int total = checked((int)calls.Count());
        var mean = calls.Average(e => e.Metrics.LatencyMs);
        _ = Math.Sqrt(mean.GetValueOrDefault());
        _ = calls.GroupBy(e => e.EngineId).Select(g => g.Max(e => e.Timestamp).GetValueOrDefault().Year);
        """);
}
