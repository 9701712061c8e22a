namespace JsonEngine.Analyzers.Tests;

// Contexts are abstract here, because System.Text.Json's generator does not run in these tests.
public class PayloadTests
{
    private static string Create(string type) =>
        $$"""_ = new {{type}} { TraceId = "t", TaskId = "t", EngineId = "e", Timestamp = Call.Timestamp, Input = default, Output = default, Metrics = Metrics };""";

    [Fact]
    public async Task A_type_that_no_context_names_is_reported()
    {
        string[] messages = await Verify.Diagnostics($$"""
            {{Create("{|JE1008:EngineExecution<Prompt, Prompt>|}")}}
            {{Create("{|JE1008:EngineExecution<string, List<string>>|}")}}

            record Prompt(string Text);
            """);

        Assert.StartsWith("No serializer is known for the payload type 'List<string>'", messages[1]);
    }

    [Fact]
    public Task Known_covered_and_open_types_raise_no_alarm() => Verify.Diagnostics($$"""
        {{Create("EngineExecution<int?, JsonElement>")}}
        {{Create("EngineExecution<Order, Guid>")}}
        {{Create("EngineExecution<Prompt, Message>")}}
        static void Record<T>() { {{Create("EngineExecution<T, List<T>>")}} }

        record Prompt(Message[] Messages);
        record Message(string Text);
        [JsonSerializable(typeof(Prompt))]
        abstract class AppJson() : JsonSerializerContext(null);
        """);

    [Fact]
    public Task A_project_that_uses_the_reflection_resolver_is_left_alone() => Verify.Diagnostics($$"""
        _ = new System.Text.Json.Serialization.Metadata.DefaultJsonTypeInfoResolver();
        {{Create("EngineExecution<string, List<string>>")}}
        """);

    [Fact]
    public Task The_fix_names_the_type_on_the_project_s_context() => Verify.Fix(
        $$"""
        {{Create("{|JE1008:EngineExecution<string, List<string>>|}")}}

        /// <summary>Payloads.</summary>
        [JsonSerializable(typeof(int[]))]
        abstract class AppJson() : JsonSerializerContext(null);
        """,
        $$"""
        {{Create("EngineExecution<string, List<string>>")}}

        /// <summary>Payloads.</summary>
        [JsonSerializable(typeof(int[]))]
        [JsonSerializable(typeof(List<string>))]
        abstract class AppJson() : JsonSerializerContext(null);
        """);
}
