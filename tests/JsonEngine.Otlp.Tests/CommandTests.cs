using System.Diagnostics;
using System.Text.Json;

namespace JsonEngine.Otlp.Tests;

public sealed class CommandTests : TraceTest
{
    private static readonly SentSpan Chat = SentSpan.Chat(2, 1).With(("gen_ai.prompt", "Weather?"), ("gen_ai.completion", "Dry."));
    private static readonly SentSpan[] Run = [Chat, SentSpan.Agent(1, 0, 1000, 100) with { Name = "agent \u001b[2J" }];

    [Fact]
    public void A_file_goes_through_import_trace_and_score_to_a_data_set()
    {
        string file = Temp.Write("traces.json", $"{SentSpan.Json(Run)}\n{{\"log\":1}}\n");

        var import = Tool.Run("import", file, "--out", Data, "--content", "--format", "json");
        Assert.Equal((1, 2), (import.ExitCode, JsonElement.Parse(import.Output)[0].GetProperty("spans").GetInt32()));
        Assert.Contains("line 2: It is not an OTLP trace request", import.Error);

        JsonElement rows = Tool.Run("trace", Data, Chat.TraceId, "--format", "json").Json;
        Assert.Equal(["", "0.0028"], rows.EnumerateArray().Select(row => row.GetProperty("cost_usd").ToString()));

        string id = rows[1].GetProperty("call_id").GetString()!;
        var scoring = Tool.Run("score", Data, "--call", id, "--name", "good", "--value", "0.9", "--corrected-output", "Wet.");
        Assert.Equal(new(0, "", ""), scoring);

        string tree = Tool.Run("trace", Data, Chat.TraceId).Output;
        Assert.Matches(@"└ chat +model +0.0 +1,000.0 +1,000 +100 +0.002800 +gpt-4.1, good=0.9\n", tree);
        Assert.DoesNotContain('\u001b', tree);
        Assert.Equal(
            """{"messages":[{"role":"user","content":"Weather?"},{"role":"assistant","content":"Wet."}]}""" + "\n",
            Tool.Run("dataset", Data, "--as", "chat", "--min-score", "good=0.9").Output);
    }

    [Fact]
    public async Task Stats_show_each_score_by_engine()
    {
        await SendAsync(Run);
        Collector.Collect(CallScore.ForTrace(Chat.TraceId, "good", 0.25));
        await Collector.FlushAsync();

        JsonElement engine = Tool.Run("stats", Data, "--format", "json").Json[0];

        Assert.Equal("""{"good":{"count":1,"mean":0.25}}""", engine.GetProperty("scores").GetRawText());
    }

    [Fact]
    public async Task A_kill_after_an_acknowledgement_loses_nothing()
    {
        Directory.CreateDirectory(Data);
        using var server = Tool.Start(["serve", Data, "--port", "0", "--grpc-port", "0"]);
        try
        {
            var address = new Uri((await server.StandardOutput.ReadLineAsync())!.Split(' ')[^1]);
            Assert.True(address.IsLoopback);
            Assert.Equal(200, (await ReceiverTests.PostAsync(address, SentSpan.Protobuf(Run), "application/x-protobuf")).Status);
        }
        finally
        {
            server.Kill();
        }

        await server.WaitForExitAsync();
        Assert.Equal((2, 1), (Spans.Length, Calls.Length));
    }

    [Fact]
    public void The_sample_goes_from_an_agents_runs_to_a_training_file()
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "AgentTraces.dll"), Data])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        Assert.Equal(0, Tool.Finish(Process.Start(start)!).ExitCode);

        var lines = File.ReadLines(Path.Combine(Data, "train.jsonl")).Select(line => JsonElement.Parse(line).GetProperty("messages"));
        Assert.Equal(["It is rainy.", "It is cloudy.", "It is sunny."], lines.Select(line => line[4].GetProperty("content").GetString()));
    }
}
