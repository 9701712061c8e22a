namespace JsonEngine.Linq.Tests;

/// <summary>
/// Writes queries over <c>logs</c> that never throw on a list. It knows C# and not the engine, so which lambdas run over handles,
/// which are intercepted and which fall back to records is for the compiler to decide.
/// </summary>
internal sealed class RandomSyntax(int seed)
{
    private const string Variables = """
        double limit = 3000; long? most = null; string? route = "rag"; string[]? none = null; bool yes = true;
        var models = new List<string?> { "gpt-4.1", "claude-haiku" }; var anyCase = new HashSet<string?>(StringComparer.OrdinalIgnoreCase) { "CHAT" };
        """;

    private readonly Random _random = new(seed);

    // Half of the queries keep to what handles can say, since one other word sends a whole lambda another way.
    private bool _isPlain;

    public string Next()
    {
        _isPlain = _random.Next(2) == 0;
        string rows = Rows();
        return $"{{ {Variables.ReplaceLineEndings(" ")} return {Pick(
            () => $"{rows}.{Figure()}",
            () => $"{rows}.{Figure()}",
            () => $"{rows}.Take(25).Select(e => new {{ A = {Key()}, B = {Number(1)} }}).ToList()",
            () => $"{rows}.Select(e => {Key()}).Distinct().{Any("ToList()", "Count()")}",
            () => $"{rows}.{Any("DistinctBy", "CountBy")}(e => ({Key()}, 1)).Take(20).ToList()",
            () => $"{rows}.{Row()}",
            () => $"{rows}.GroupBy(e => {Key()}).Select(g => new {{ g.Key, A = g.{Figure()}, B = g.{Figure()} }}).ToList()",
            () => $"{rows}.GroupBy(e => new {{ A = {Key()}, B = {Key()} }}).Where(g => g.Count() > 1).Select(g => (g.Key, g.{Figure()})).ToList()",
            () => $"{rows}.GroupBy(e => {Key()}).OrderByDescending(g => g.Count(e => {Condition(1)})).Take(4).Select(g => g.{Row()}).ToList()",
            () => $"{rows}.GroupBy(e => {Key()}).Select(g => g.Where(e => {Condition(1)}).{Figure()}).ToList()",
            () => $"{rows}.Select(e => new {{ K = {Key()}, N = {Whole(1)}, e.Model }}).Where(x => x.N != 3).GroupBy(x => x.{Any("K", "Model")})"
                + ".Select(g => (g.Key, g.Sum(x => x.N), g.Last().K)).ToList()",
            () => $"{rows}.Join(models, e => e.Model, m => m, (e, m) => new {{ K = {Key()}, N = {Whole(1)} * m!.Length }})"
                + ".GroupBy(x => x.K).Select(g => (g.Key, g.Max(x => x.N))).ToList()",
            () => $"{rows}.GroupBy(e => {Key()}).Select(g => new {{ g.Key, A = g.{Figure()}, N = g.Count() }})"
                + $".Where(r => r.N {Any(">", "!=")} 2).{Any("OrderBy", "OrderByDescending")}(r => r.{Any("A", "N")}).Take(3).Select(r => r.Key).ToList()",
            () => $"{rows}.GroupBy(e => {Any("e.SessionId", "(e.Model, e.Route)", Key())}).Select(g => g.{Chosen()}).{Figure()}",
            () => $"{rows}.GroupBy(e => {Any("e.TokensInput", Key())}).Select(g => new {{ g.Key, g.{Chosen()}.Ts }}).Take(9).ToList()",
            () => $"(from e in {rows} let n = {Whole(1)} where {Condition(1)} orderby n descending select new {{ n, e.Ts }}).Take(10).ToList()",
            () => $"(from e in {rows} where {Condition(2)} group e by {Key()} into g select new {{ g.Key, A = g.{Figure()} }}).ToList()")}; }}";
    }

    private string Rows() => Enumerable.Range(0, _random.Next(3)).Aggregate("logs", (rows, _) => Pick(
        () => $"{rows}.Where(e => {Condition(2)})",
        () => $"{rows}.Where(e => {Condition(2)})",
        () => $"{rows}.{Any("OrderBy", "OrderByDescending")}(e => {Whole(1)}){Any("", ".ThenByDescending(e => e.LatencyMs)")}",
        () => $"{rows}.{Any("Skip", "Take")}({_random.Next(900)})"));

    private string Figure() => Pick(
        () => "Count()",
        () => $"{Any("Count", "LongCount", "Any", "All")}(e => {Condition(2)})",
        () => $"{Any("Sum", "Min", "Max", "Average")}(e => {Whole(2)})",
        () => $"{Any("Sum", "Min", "Max", "Average")}(e => {Number(2)})",
        () => $"Select(e => {Whole(1)}).{Any("Sum()", "Max()", "Distinct().Count()")}");

    private string Row() => Pick(
        () => $"{Any("FirstOrDefault", "LastOrDefault")}(e => {Condition(1)})",
        () => $"{Any("MinBy", "MaxBy")}(e => {Number(1)})?.Ts",
        () => $"OrderByDescending(e => {Whole(1)}).Take(2).Select(e => e.SessionId).ToList()");

    private string Chosen() => Pick(
        () => Any("First()", "Last()"),
        () => $"{Any("MinBy", "MaxBy")}(e => {Number(1)})!",
        () => $"{Any("OrderBy", "OrderByDescending")}(e => {Whole(1)}).{Any("First", "Last")}()");

    private string Key() => Pick(
        () => $"({Whole(1)} - e.TokensOutput) / 700",
        () => Any(
            "e.Model", "e.Route", "e.Status", "e.SessionId", "e.TokensOutput / 500", "e.Ts!.Value.Hour", "e.Ts?.Date", "e.Tags?.Count"),
        () => Any("e.Model!.Split('-')[0]", "e.Route?.ToUpperInvariant()", "(e.ErrorType ?? e.Status)"),
        () => Condition(1),
        () => $"(e.LatencyMs switch {{ < {_random.Next(5000)} => 1, >= 9000.25 => 2, _ => 3 }})");

    private string Condition(int depth) => $"({(depth == 0 || _random.Next(3) == 0 ? Test(depth) : Pick(
        () => $"{Condition(depth - 1)} {Any("&&", "||", "&&", "||", "&", "|", "==", "!=")} {Condition(depth - 1)}",
        () => $"!{Condition(depth - 1)}",
        () => $"{Condition(depth - 1)} ? {Condition(depth - 1)} : {Condition(depth - 1)}"))})";

    private string Test(int depth) => _isPlain || _random.Next(2) == 0
        ? Pick(
            () => $"{Whole(depth)} {Any("<", "<=", ">", ">=", "==", "!=")} {Any("500", "4000", "e.TokensOutput", "most", "limit")}",
            () => $"{Number(depth)} {Any("<", ">=", "!=")} {Any("2500.25", "0", "limit", "e.TokensInput")}",
            () => $"{Any("e.Route", "e.Status", "e.ErrorType")} {Any("==", "!=")} {Any("\"chat\"", "\"ok\"", "null", "default", "route", "e.Status")}",
            () => $"(e.Model, e.Status) {Any("==", "!=")} (\"gpt-4.1\", \"ok\")",
            () => Any("models.Contains(e.Model)", "anyCase.Contains(e.Route)", "e.Model!.StartsWith(\"claude\")", "e.LatencyMs.HasValue"),
            () => Any("none == null || none.Contains(e.Route)", "most.HasValue && e.TokensInput < most.Value",
                "e.Tags != null && e.Tags.Contains(\"eu\")"))
        : Pick(
            () => $"{Any("e.Route", "e.ErrorType")} is {Any("null", "not null", "\"rag\" or \"timeout\"", "not \"chat\"", "{ Length: > 3 }")}",
            () => $"{Any("e.LatencyMs", "e.TokensInput")} is {Any("> 2000 and < 7000", "null or 0", "not >= 4000")}",
            () => Any("e is { Status: \"ok\", TokensOutput: > 300 }", "e.Tags is { Count: > 1 }", "e.Tags?.Contains(\"prod\") ?? yes"),
            () => Any("string.IsNullOrEmpty(e.ErrorType)", "Regex.IsMatch(e.Model!, \"[0-9]$\")", "e.Ts!.Value.Hour < 12",
                "e.Route?.ToLowerInvariant() == route"));

    // Always of a nullable type, so that an empty sequence gives null on both sides.
    private string Whole(int depth) => depth == 0 || _random.Next(2) == 0
        ? Any("e.TokensInput", "e.TokensOutput", _isPlain ? "e.TokensInput" : "(long?)(e.TokensOutput ?? 7)", _isPlain ? "e.TokensOutput"
            : "(long?)e.Route?.Length")
        : $"({Pick(
            () => $"{Whole(depth - 1)} {Any("+", "-", "*")} {Whole(depth - 1)}",
            () => $"{Whole(depth - 1)} {Any("/", "%", "*", "-")} {_random.Next(1, 90)}",
            () => $"{Condition(depth - 1)} ? {Whole(depth - 1)} : {Any("0", "1", "null", Whole(depth - 1))}")})";

    private string Number(int depth) => depth == 0 || _random.Next(2) == 0
        ? Any("e.LatencyMs", "(e.TokensInput * 0.5)", _isPlain ? "e.LatencyMs" : "(e.LatencyMs ?? e.TokensOutput)")
        : $"({Pick(
            () => $"{Number(depth - 1)} {Any("+", "*", "/")} {Whole(depth - 1)}",
            () => $"{Number(depth - 1)} / 4",
            () => $"{Condition(depth - 1)} ? {Number(depth - 1)} : {Any("0.0", "null", Number(depth - 1))}")})";

    private string Any(params string[] choices) => choices[_random.Next(choices.Length)];

    private string Pick(params Func<string>[] choices) => choices[_random.Next(choices.Length)]();
}
