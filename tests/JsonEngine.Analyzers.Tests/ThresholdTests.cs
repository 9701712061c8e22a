namespace JsonEngine.Analyzers.Tests;

public class ThresholdTests
{
    [Fact]
    public async Task Thresholds_out_of_order_are_reported()
    {
        string[] messages = await Verify.Diagnostics("""
            var options = new JsonEngineOptions { Training = { GoldThreshold = 0.7, SilverThreshold = {|JE1005:0.8|} } };
            Console.WriteLine();
            options.Training.BronzeThreshold = {|JE1005:0.5|};
            options.Training.SilverThreshold = 0.4;
            """);

        Assert.Equal(
            "SilverThreshold is 0.8 but GoldThreshold is 0.7; thresholds must satisfy 0 <= bronze <= silver <= gold <= 1", messages[0]);
    }

    [Fact]
    public async Task Defaults_count_when_nothing_else_can_change_them()
    {
        string[] messages = await Verify.Diagnostics("""
            using var first = DataCollector.Open(new JsonEngineOptions { Training = { GoldThreshold = {|JE1005:0.7|} } });
            var options = new JsonEngineOptions { Training = { SilverThreshold = {|JE1005:0.95|} } };
            using var second = DataCollector.Open(options);
            using var third = DataCollector.Open(new JsonEngineOptions { Training = { SilverThreshold = {|JE1005:0.5|} } });
            """);

        var defaults = new TrainingOptions();
        Assert.Contains(FormattableString.Invariant($"SilverThreshold is {defaults.SilverThreshold} by default"), messages[0]);
        Assert.Contains(FormattableString.Invariant($"GoldThreshold is {defaults.GoldThreshold} by default"), messages[1]);
        Assert.Contains(FormattableString.Invariant($"BronzeThreshold is {defaults.BronzeThreshold} by default"), messages[2]);
    }

    [Fact]
    public Task Thresholds_that_may_end_up_in_order_raise_no_alarm() => Verify.Diagnostics("""
        _ = new TrainingOptions { GoldThreshold = 0.5, SilverThreshold = 0.5, BronzeThreshold = 0 };
        var options = new JsonEngineOptions { Training = { GoldThreshold = 0.7 } };
        options.Training.SilverThreshold = 0.65;
        using var first = DataCollector.Open(options);
        using var second = DataCollector.Open(new JsonEngineOptions { Training = { GoldThreshold = 0.7, SilverThreshold = Number } });
        TrainingOptions one = new(), other = new();
        one.GoldThreshold = 0.5;
        other.SilverThreshold = 0.8;
        other.GoldThreshold = 0.1;
        other.GoldThreshold = 0.9;
        """);

    [Fact]
    public Task The_fix_turns_a_percentage_into_a_score() => Verify.Fix(
        "_ = new TrainingOptions { GoldThreshold = {|JE1005:95|}, BronzeThreshold = {|JE1005:-1|} };",
        "_ = new TrainingOptions { GoldThreshold = 0.95, BronzeThreshold = {|JE1005:-1|} };");
}
