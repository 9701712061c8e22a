namespace JsonEngine.Analyzers.Tests;

public class ConditionTests
{
    [Fact]
    public Task A_condition_cannot_choose_a_branch() => Verify.Diagnostics("""
        Logs.Sum(e => {|JE1011:e.Status == "ok"|} ? e.TokensInput : e.TokensOutput);
        Logs.Sum(e => {|JE1011:e.Status == "ok" && e.LatencyMs > 5|} ? 1 : 0);
        Logs.Where(e =>
        {
            if ({|JE1011:e.LatencyMs > 5|}) { return true; }
            while ({|JE1011:!e.Ts.HasValue|}) { }
            return Number switch { 1 when {|JE1011:e.Model == "a"|} => true, _ => false };
        });
        """);

    [Fact]
    public Task Logic_on_conditions_and_branches_on_real_values_raise_no_alarm() => Verify.Diagnostics("""
        Logs.Where(e => e.Model == "a" && (e.LatencyMs > 5 || !(e.Route == "b")));
        Logs.Where(e => Number > 0 ? e.LatencyMs > 5 : e.LatencyMs < 5);
        Logs.Select(e => e.LatencyMs > 5 ? "slow" : "fast");
        Logs.AsEnumerable().Sum(e => e.Status == "ok" ? 1 : 0);
        """);

    [Fact]
    public Task The_fix_turns_a_choice_between_conditions_into_logic() => Verify.Fix(
        """Logs.Where(e => {|JE1011:e.Route == "chat" ? e.LatencyMs > 5 : e.Ts.HasValue|});""",
        """Logs.Where(e => (e.Route == "chat" && e.LatencyMs > 5) || (!(e.Route == "chat") && e.Ts.HasValue));""");

    [Fact]
    public Task A_column_cannot_be_formatted_or_compared_as_an_object() => Verify.Diagnostics("""
        Logs.Where(e => $"{{|JE1013:e.Model|}}" == "a" || {|JE1013:e.Route|} + "/" == "b");
        Logs.Where(e => {|JE1013:e.TokensInput|}.ToString() == "1" || string.Equals({|JE1013:e.Model|}, "a"));
        Logs.Where(e => e.Model.Equals("a") && e.Route == $"r{Number}" + Text);
        Logs.Select(e => $"{e.Model}/" + e.TokensInput.ToString());
        """);
}
