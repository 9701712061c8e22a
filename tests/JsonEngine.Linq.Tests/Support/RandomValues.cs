using System.Globalization;

namespace JsonEngine.Linq.Tests;

/// <summary>Writes queries whose lambdas take records and use decimals or captured limits. None throws on a list.</summary>
internal sealed class RandomValues(int seed)
{
    private readonly Random _random = new(seed);

    public string Next()
    {
        string variables = $"long a = {_random.Next(9000)}, b = {_random.Next(-5, 2100)}; double c = {_random.Next(12_000)}.25; "
            + $"decimal price = {Constant()}; var start = logs.First().Ts!.Value; "
            + $"DateTimeOffset from = start.AddSeconds({_random.Next(750) * 3217}), to = from.AddHours({_random.Next(-9, 300)});";
        string query = Pick(
            () => $"logs.GroupBy(e => {Any("e.SessionId", "e.Model", "e.TokensOutput")}).Select(g => g.{Total()}.ToString()).ToList()",
            () => $"logs.Where(e => {Limited(1)}).{Total()}.ToString()",
            () => $"logs.Count(e => {Limited(3)})",
            () => $"logs.Sum(e => {Limited(1)} ? {_random.Next(9)} : {Limited(1)} ? null : e.Model!.Length)",
            () => $"logs.GroupBy(e => {Any("", "e.Route + ")}{Limited(2)}).Select(g => (g.Key, g.Count(), g.First().Ts)).ToList()");
        return $"{{ {variables} return {query}; }}";
    }

    private string Total() => $"{Any("Sum", "Average")}(e => (decimal?)({Decimal(3)} + 0 * (e.TokensInput ?? 0)))";

    private string Decimal(int depth) => depth == 0 || _random.Next(5) == 0
        ? Any("(decimal?)e.TokensInput", "(decimal)(e.TokensOutput ?? 0)", "(decimal?)(e.TokensInput - e.TokensOutput)")
        : $"({Pick(
            () => $"{Decimal(depth - 1)} {Any("+", "-")} {Any(Decimal(depth - 1), Constant())}",
            () => $"{Decimal(depth - 1)} * {Any(Constant(), Constant(), Constant(), Constant(), "price")}",
            () => $"{Decimal(depth - 1)} / {Any("10", "1000m", "1_000_000m", "1m", "100.0m", "8m")}",
            () => $"(decimal?){Decimal(depth - 1)} ?? {Constant()}",
            () => $"e.Status is \"ok\" ? {Decimal(depth - 1)} : {Any(Constant(), Decimal(depth - 1))}")})";

    private string Constant() =>
        new decimal(_random.Next(30) * ((_random.Next(2) * 9) + 1), 0, 0, _random.Next(6) == 0, (byte)_random.Next(5))
            .ToString(CultureInfo.InvariantCulture) + "m";

    // The pattern keeps the lambda from compiling with handles.
    private string Limited(int depth) => $"(e.Model is not null && {Condition(depth)})";

    private string Condition(int depth) => $"({(depth == 0 || _random.Next(4) == 0
        ? Pick(
            () => $"{Any("e.TokensInput", "e.TokensOutput", "(e.TokensInput ?? 0)", "e.LatencyMs")} {Order()} "
                + Any("a", "b", "c", "a + b"),
            () => $"{Any("a", "c")} {Order()} {Any("e.LatencyMs.GetValueOrDefault()", "e.TokensInput")}",
            () => $"{Any("e.Ts", "e.Ts!.Value")} {Order()} {Any("from", "to", "start.AddDays(3)")}",
            () => $"{Any("e.LatencyMs / -c", "(to - e.Ts!.Value).TotalHours", "e.TokensInput * 0.5")} {Order()} {Any("b", "-0.5", "99")}",
            () => Any("e.Route is \"chat\"", "e.ErrorType is null", "e.TokensOutput > 700", "(e.Ts!.Value - from).Days < 2"))
        : Pick(
            () => $"{Condition(depth - 1)} {Any("&&", "||", "!=")} {Condition(depth - 1)}",
            () => $"!{Condition(depth - 1)}"))})";

    private string Order() => Any("<", "<=", ">", ">=");

    private string Any(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Pick(params Func<string>[] choices) => choices[_random.Next(choices.Length)]();
}
