namespace JsonEngine.Analyzers.Tests;

/// <summary>Values that reach an event by more than a literal, and events that are not finished where they are made.</summary>
public class EventFlowTests
{
    [Fact]
    public Task Nulls_entries_arms_and_items_beside_a_spread_are_checked() => Verify.Diagnostics("""
        _ = Call with { TraceId = {|JE1001:null|}!, Metrics = {|JE1001:default|}!, Tags = ["a", {|JE1001:null|}!] };
        _ = Call with { Status = null, Input = null! };
        _ = new Refund { Fees = new Dictionary<string, long> { [Text] = {|JE1001:-2|}, [{|JE1001:"x"|}] = Number } };
        _ = new Refund { Fees = new Dictionary<string, long> { { "ab", {|JE1001:-1|} } } };
        _ = new Refund { AdditionalProperties = new Dictionary<string, string> { ["note"] = {|JE1001:"long"|} } };
        _ = Metrics with { LatencyMs = Number > 0 ? Number : {|JE1001:-1|} };
        _ = Metrics with { TokensInput = Number switch { 0 => {|JE1001:-1|}, 1 => 1, _ => throw new() } };
        _ = Call with { TraceId = Text ?? {|JE1001:""|}, TaskId = Number > 0 ? "a" : Number < 0 ? {|JE1001:""|} : "b" };
        _ = new Order { Depots = [.. Call.Tags, {|JE1001:"x"|}, Number > 0 ? "ab" : {|JE1001:"y"|}] };
        _ = Comparison with { Candidates = [.. Comparison.Candidates, Comparison.Candidates[0]] };
        """);

    [Fact]
    public Task Locals_and_readonly_fields_count_while_they_never_change() => Verify.Diagnostics("""
        long unknown = -1, changed = -1, byReference = -1, tested = -1, swapped = -1;
        string[] depots = ["x"];
        changed += Number;
        long.TryParse(Text, out byReference);
        (swapped, _) = (Number, 0);
        _ = Metrics with { LatencyMs = {|JE1001:unknown|}, TokensInput = changed, TokensOutput = byReference };
        _ = Metrics with { TokensInput = tested < 0 ? 0 : tested, TokensOutput = swapped };
        _ = Metrics with { LatencyMs = {|JE1001:Limits.None|}, TokensInput = Limits.Later, TokensOutput = Limits.Loose };
        _ = new Order { Depots = {|JE1001:depots|} };

        static class Limits
        {
            public static readonly long None = -1, Later = -1;
            public static long Loose = -1;

            static Limits() => Later = 1;
        }
        """);

    [Fact]
    public Task Rules_that_span_properties_are_checked_as_far_as_they_are_known() => Verify.Diagnostics("""
        _ = {|JE1001:new|} Refund { Kind = RefundKind.Card };
        _ = {|JE1001:new|} Refund { Card = "4" };
        _ = new Refund { Amount = {|JE1001:101|} };
        _ = new Refund { Kind = RefundKind.Card, Card = "4", Expiry = Text, Amount = 101 };
        _ = new Refund { Kind = (RefundKind)Number, Amount = 1 };
        _ = new Refund { Kind = RefundKind.Card, Card = Environment.GetEnvironmentVariable("card") };
        _ = Refund.Parse(Text) with { Card = "4" };
        """);

    [Fact]
    public Task A_template_is_left_alone_where_with_completes_it() => Verify.Diagnostics("""
        var template = Call with { TraceId = "", TaskId = {|JE1001:""|}, Metrics = new() { LatencyMs = -1, Success = true } };
        Collector.Collect(template with { TraceId = Text, Metrics = Metrics });
        var used = Call with { TraceId = {|JE1001:""|} };
        Collector.Collect(used with { TraceId = Text });
        Collector.Collect(used);
        var refund = new Refund { Kind = RefundKind.Card };
        refund = refund with { Card = Text, Expiry = Text };
        Collector.Collect(refund);
        Collector.Collect(Templates.Blank with { SessionId = Text });
        Collector.Collect(Templates.Make() with { SessionId = Text });

        static class Templates
        {
            public static readonly LlmLog Blank = new() { SessionId = "" };

            public static LlmLog Make() => new() { SessionId = "", LatencyMs = {|JE1001:-1|} };
        }
        """);

    [Fact]
    public Task A_list_that_is_filled_later_is_not_too_short() => Verify.Diagnostics("""
        var candidates = new List<ComparisonCandidate>();
        var first = Comparison with { Candidates = candidates };
        candidates.AddRange(Comparison.Candidates);
        var second = Comparison with { Candidates = new List<ComparisonCandidate>(), Winner = new() { EngineId = "a", Score = 1 } };
        ((List<ComparisonCandidate>)second.Candidates).AddRange(Comparison.Candidates);
        """);
}
