using System.Text.Json;
using System.Text.Json.Nodes;
using JsonEngine.Tracing;

namespace JsonEngine.Cli.Serving;

/// <summary>The support agent of an invented shop, on invented models. One of them had a bad hour shortly before the end.</summary>
internal sealed class SampleTraffic(DateTimeOffset end)
{
    public static readonly TimeSpan LongestRequest = TimeSpan.FromSeconds(20);

    private const string Instructions = "You are the support agent of a bicycle shop. Be brief, and look facts up before you state them.";

    private static readonly Model Large = new("atlas-large", TypicalMs: 1500, Quality: 0.9, DollarsPerMillion: 9);
    private static readonly Model Medium = new("borealis-2", TypicalMs: 820, Quality: 0.78, DollarsPerMillion: 3);
    private static readonly Model Small = new("atlas-mini", TypicalMs: 380, Quality: 0.66, DollarsPerMillion: 0.6);
    private static readonly Model SelfHosted = new("local-8b", TypicalMs: 210, Quality: 0.5, DollarsPerMillion: null);

    private static readonly Topic[] Topics =
    [
        new("Where is my order #? It was due yesterday.", "find_order", """{"order":"#"}""",
            """{"status":"out for delivery","eta":"16:00"}""",
            "Sorry for the wait. Order # is out for delivery, and should reach you by 16:00 today."),
        new("The helmet from order # is too small. Can I swap it?", "start_return", """{"order":"#","reason":"size"}""",
            """{"label":"sent by email","free":true}""",
            "Of course. I have emailed you a free return label, and the next size ships on its scan."),
        new("Do you have part # in stock for a 28 inch wheel?", "check_stock", """{"part":"#","wheel_inches":28}""",
            """{"in_stock":4,"price":"24.90"}""", "Yes, four are in stock at 24.90 each. Shall I put one aside for you?"),
        new("I was charged twice for order #.", "list_payments", """{"order":"#"}""",
            """{"payments":[{"state":"settled"},{"state":"held"}]}""",
            "Only one payment has settled. The other is a hold, which your bank will release within three days."),
        new("Can I book a service for bike # this week?", "find_slots", """{"bike":"#","within_days":7}""",
            """{"slots":["Thursday 10:00","Friday 14:30"]}""", "We have Thursday at 10:00 and Friday at 14:30. Which suits you better?"),
    ];

    private readonly Random _random = new(1);
    private (string Id, string User, Model Model, int TurnsLeft) _session;

    /// <summary>Events that the collector rejects.</summary>
    public static void Mistakes(DataCollector collector)
    {
        collector.Collect(CallScore.Schema,
            """{"schema_version":1,"call_id":"c-1","name":"stars","value":4,"timestamp":1,"source":"user"}""");
        collector.Collect(CallScore.Schema,
            """{"schema_version":1,"call_id":"c-2","name":"stars","value":5,"timestamp":1,"source":"user"}""");
        collector.CollectEngineExecution(
            """{"schema_version":1,"trace_id":"t-1","task_id":"chat","timestamp":1,"input":"Hi","output":""}""");
    }

    /// <summary>Traffic swells and ebbs each day, and grows.</summary>
    public TimeSpan PauseAfter(DateTimeOffset time)
    {
        double days = (time - end).TotalDays;
        return TimeSpan.FromSeconds(
            (0.4 + (1.2 * _random.NextDouble())) * 36 / (1.25 + (0.12 * days) + (0.6 * Math.Sin((days - 0.3) * Math.Tau))));
    }

    /// <summary>One question: it is classified, the handbook is searched, and a model calls a tool and answers.</summary>
    public void Request(DataCollector collector, DateTimeOffset start)
    {
        _session = _session.TurnsLeft > 0 ? _session with { TurnsLeft = _session.TurnsLeft - 1 }
            : ($"s-{NewId(8)}", $"customer-{(int)(Math.Pow(_random.NextDouble(), 2) * 60) + 1}",
                _random.GetItems([Large, Medium, Medium, Small, Small], 1)[0], _random.Next(3));
        var topic = Topics[_random.Next(Topics.Length)].About($"{_random.Next(10_000, 99_999)}");
        var run = new AgentRun(collector, NewId(32), NewId(16), start);
        var (question, call, result) = MessagesOf(topic);

        if (_random.Next(3) == 0)
        {
            Call(run, SelfHosted, "classify", new JsonArray(question.DeepClone()), topic.Tool);
        }

        Step(run, "search handbook", TraceSpanKind.Retrieval, 90 * Spread(), success: true);
        string? answerId = null;
        var asked = new JsonArray(Message("system", Instructions), question.DeepClone());
        if (Call(run, _session.Model, "plan", asked, new JsonArray(call.DeepClone())) is not null)
        {
            bool hasResult = _random.Next(40) > 0;
            Step(run, topic.Tool, TraceSpanKind.Tool, hasResult ? 240 * Spread() : 3000, hasResult, topic);
            answerId = hasResult
                ? Call(run, _session.Model, "answer", new JsonArray(Message("system", Instructions), question, call, result), topic.Answer)
                : null;
        }

        var whole = Span(run, "support agent", TraceSpanKind.Agent, (run.Now - start).TotalMilliseconds, answerId is not null);
        collector.Collect(whole with { SpanId = run.RootId, ParentSpanId = null, StartedAt = start });
        if (answerId is not null)
        {
            Judge(run, answerId, topic);
        }
    }

    private static JsonObject Message(string role, string content) => new() { ["role"] = role, ["content"] = content };

    private static (JsonObject Question, JsonObject Call, JsonObject Result) MessagesOf(Topic topic)
    {
        var (call, result) = (Message("assistant", ""), Message("tool", ""));
        call["parts"] = JsonNode.Parse(
            $$"""[{"type":"tool_call","id":"call-1","name":"{{topic.Tool}}","arguments":{{topic.Arguments}}}]""");
        result["parts"] = JsonNode.Parse($$"""[{"type":"tool_result","id":"call-1","result":{{topic.Result}}}]""");
        return (Message("user", topic.Question), call, result);
    }

    /// <returns>The call's id, or null if it failed.</returns>
    private string? Call(AgentRun run, Model model, string task, JsonArray input, JsonNode output)
    {
        bool isStruggling = model == Medium && (end - run.Now).TotalHours is > 5 and < 6.5;
        bool succeeded = _random.NextDouble() > (isStruggling ? 0.3 : 0.008);
        long latency = (long)(model.TypicalMs * (isStruggling ? 2.6 : 1) * Spread());
        long tokensIn = _random.Next(300, 700) * input.Count, tokensOut = _random.Next(20, 260);
        string? error = succeeded ? null
            : _random.GetItems(["rate_limit", "rate_limit", "rate_limit", "timeout", "timeout", "server_error"], 1)[0];
        var span = Span(run, $"chat {model.Name}", TraceSpanKind.Model, latency, succeeded) with { ErrorType = error };
        run.Collector.Collect(span);
        run.Collector.Collect(new EngineExecution<JsonElement, JsonElement>
        {
            TraceId = run.TraceId,
            TaskId = task,
            EngineId = model.Name,
            SessionId = _session.Id,
            Timestamp = run.Now,
            Input = JsonElement.Parse(input.ToJsonString()),
            Output = JsonElement.Parse(succeeded ? output.ToJsonString() : "\"\""),
            Status = succeeded ? "ok" : "error",
            ErrorType = error,
            ModelCall =
                new() { Id = span.SpanId, SpanId = span.SpanId, ParentSpanId = run.RootId, StartedAt = run.Now, UserId = _session.User },
            Metrics = !succeeded ? new() { Success = false, LatencyMs = latency } : new()
            {
                Success = true,
                LatencyMs = latency,
                TimeToFirstTokenMs = (long)(latency * (0.25 + (0.2 * _random.NextDouble()))),
                TokensInput = tokensIn,
                TokensOutput = tokensOut,
                CostUsd = (tokensIn + (4 * tokensOut)) * model.DollarsPerMillion / 1e6,
            },
        });
        run.Now += TimeSpan.FromMilliseconds(latency + 3);
        return succeeded ? span.SpanId : null;
    }

    private void Step(AgentRun run, string name, TraceSpanKind kind, double milliseconds, bool success, Topic? tool = null)
    {
        run.Collector.Collect(Span(run, name, kind, Math.Round(milliseconds, 1), success) with
        {
            ToolName = tool?.Tool,
            ErrorType = success ? null : "timeout",
            Input = tool is null ? null : JsonElement.Parse(tool.Arguments),
            Output = tool is null || !success ? null : JsonElement.Parse(tool.Result),
        });
        run.Now += TimeSpan.FromMilliseconds(milliseconds + 3);
    }

    private TraceSpan Span(AgentRun run, string name, TraceSpanKind kind, double milliseconds, bool success) => new()
    {
        TraceId = run.TraceId,
        SpanId = NewId(16),
        ParentSpanId = run.RootId,
        Name = name,
        Kind = kind,
        StartedAt = run.Now,
        DurationMs = milliseconds,
        Success = success,
        Service = "support",
        SessionId = _session.Id,
        UserId = _session.User,
    };

    private void Judge(AgentRun run, string callId, Topic topic)
    {
        double ScoreOf(Model model) => Math.Round(Math.Clamp(model.Quality + (Math.Log(Spread()) / 3), 0, 1), 2);
        if (_random.Next(3) > 0)
        {
            run.Collector.Collect(
                CallScore.ForCall(callId, "helpful", ScoreOf(_session.Model), ScoreSource.Model)
                    with
                { Timestamp = run.Now, Scorer = "judge" });
        }

        if (_random.Next(10) == 0)
        {
            Model[] models = [Large, Medium, Small, SelfHosted];
            _random.Shuffle(models);
            var (winner, score) = models[..2].Select(model => (model, Score: ScoreOf(model))).MaxBy(answer => answer.Score);
            run.Collector.Collect(new ComparisonResult
            {
                ComparisonId = NewId(16),
                Query = topic.Question,
                Timestamp = run.Now,
                Candidates = [.. models[..2].Select(model => new ComparisonCandidate { EngineId = model.Name, Output = topic.Answer })],
                Winner = new() { EngineId = winner.Name, Score = score },
            });
        }
    }

    private string NewId(int length) => _random.GetHexString(length, lowercase: true);

    private double Spread() => Math.Exp((_random.NextDouble() + _random.NextDouble() + _random.NextDouble() - 1.5) * 0.8);

    private sealed record Model(string Name, double TypicalMs, double Quality, double? DollarsPerMillion);

    private sealed record Topic(string Question, string Tool, string Arguments, string Result, string Answer)
    {
        public Topic About(string number)
        {
            string Filled(string text) => text.Replace("#", number, StringComparison.Ordinal);
            return this with { Question = Filled(Question), Arguments = Filled(Arguments), Answer = Filled(Answer) };
        }
    }

    private sealed record AgentRun(DataCollector Collector, string TraceId, string RootId, DateTimeOffset Now)
    {
        public DateTimeOffset Now { get; set; } = Now;
    }
}
