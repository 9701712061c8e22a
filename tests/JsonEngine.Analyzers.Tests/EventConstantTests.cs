namespace JsonEngine.Analyzers.Tests;

public class EventConstantTests
{
    [Fact]
    public async Task The_message_is_the_one_that_validation_gives_at_run_time()
    {
        string[] messages = await Verify.Diagnostics("_ = new LlmLog { LatencyMs = {|JE1001:-1|} };");

        Assert.Equal([$"'LatencyMs' breaks its schema: {Assert.Single(new LlmLog { LatencyMs = -1 }.Validate()).Message}"], messages);
    }

    [Fact]
    public Task Built_in_events_are_checked_in_initializers_and_with_expressions() => Verify.Diagnostics("""
        const int Unknown = -1;
        _ = new EngineExecution<string, double>
        {
            TraceId = {|JE1001:""|}, TaskId = {|JE1001:string.Empty|}, EngineId = "e", Timestamp = {|JE1001:default|}, Input = "", Output = 0,
            Metrics = new() { LatencyMs = {|JE1001:Unknown|}, Success = true, QualityScore = {|JE1001:85|}, CostUsd = {|JE1001:double.NaN|} },
        };
        _ = Call with { Timestamp = {|JE1001:DateTimeOffset.MinValue|}, Metrics = Metrics with { TokensInput = {|JE1001:2 - 3|} } };
        _ = Comparison with { Candidates = {|JE1001:[new() { EngineId = Text, Output = Text }]|} };
        _ = Comparison with { Candidates = {|JE1001:Array.Empty<ComparisonCandidate>()|} };
        _ = Comparison with { Candidates = {|JE1001:new List<ComparisonCandidate> { Comparison.Candidates[0] }|} };
        """);

    [Fact]
    public Task A_user_s_schema_is_checked_from_another_assembly() => Verify.Diagnostics("""
        _ = new Order
        {
            Sku = {|JE1001:"abc-1"|}, Contact = {|JE1001:"nobody"|}, Quantity = {|JE1001:0|}, Pack = {|JE1001:5|},
            Price = {|JE1001:0.005|}, Discount = {|JE1001:1|}, State = {|JE1001:(OrderState)7|},
        };
        _ = new Order { Sku = {|JE1001:"ABC-12345"|}, Depots = [Text, {|JE1001:"x"|}] };
        _ = new Order { Depots = new[] { "ab", {|JE1001:"ab"|} } };
        _ = new Order { Depots = {|JE1001:[Text, Text + 1, Text + 2, Text + 3]|} };
        """);

    [Fact]
    public Task Valid_and_unknown_values_raise_no_alarm() => Verify.Diagnostics("""
        _ = Metrics with { LatencyMs = 0, QualityScore = 1, CpuPercent = 250.5f, TokensInput = null, TokensOutput = -Number, CostUsd = default };
        _ = Call with { Timestamp = DateTimeOffset.UnixEpoch, TraceId = Text ?? "t", Status = "", Input = "", Tags = [] };
        _ = Comparison with { Timestamp = default, Candidates = [.. Comparison.Candidates] };
        _ = new LlmLog { Ts = DateTimeOffset.MinValue };
        _ = new Order { Sku = "ABC-1", Price = 0.07, Pack = 12, Discount = null, State = OrderState.Paid, Depots = [Text, Text, "\"é\n"] };
        _ = new Lookalike { LatencyMs = -1 };

        class Lookalike { public long LatencyMs { get; init; } }
        """);

    [Fact]
    public Task The_fix_puts_in_the_only_value_allowed() => Verify.Fix(
        """_ = (Call with { SchemaVersion = {|JE1001:2|} }, new Order { Currency = {|JE1001:"eur"|}, Pack = {|JE1001:5|} });""",
        """_ = (Call with { SchemaVersion = 1 }, new Order { Currency = "EUR", Pack = {|JE1001:5|} });""");
}
