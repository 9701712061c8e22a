namespace JsonEngine.Analyzers.Tests;

public class JsonLiteralTests
{
    [Fact]
    public async Task Malformed_JSON_is_marked_where_it_goes_wrong()
    {
        string[] messages = await Verify.Diagnostics(""""
            Collector.CollectEngineExecution("""{"é": 1,{|JE1002:}|}""");
            Collector.CollectTrainingSample({|JE1002:"{'a': 1}"u8|});
            Collector.Collect(Order.Schema, {|JE1002:"""{"a": 1"""|});
            """");

        Assert.Equal("The text is not valid JSON: expected a property name in double quotes but found '}'", messages[0]);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public async Task Each_invalid_value_is_marked_inside_a_raw_string(string newline)
    {
        string[] messages = await Verify.Diagnostics(""""
            Collector.CollectComparisonResult("""
                {"comparison_id": "c", "query": "2+2 é",

                 "candidates": [{"engine_id": "a", "output": "5"}, {|JE1003:{|}"engine_id": "b"}],
                 "winner": {"engine_id": {|JE1003:"\u0063"|}, "score": {|JE1003:9.5|}}}
                """u8);
            """".ReplaceLineEndings(newline));

        Assert.Equal("The JSON is not a valid comparison_result: /winner/score: 9.5 is greater than the maximum of 1.", messages[2]);
    }

    [Fact]
    public Task A_constant_is_checked_against_the_schema_that_is_passed() => Verify.Diagnostics(""""
        const string Json = """{"latency_ms": -1}""";
        Collector.Collect(LlmLog.Schema, {|JE1003:Json|});
        await Collector.CollectAsync(json: """{"quantity": {|JE1003:0|}}""", schema: Order.Schema);
        """");

    [Fact]
    public Task Valid_and_unknown_text_raises_no_alarm() => Verify.Diagnostics(""""
        Collector.CollectEngineExecution("""
            {"schema_version":1,"trace_id":"t-9","task_id":"greet","engine_id":"small","timestamp":1700000000,"input":"ping","output":"pong",
             "metrics":{"latency_ms":17.0,"success":true}}
            """);
        Collector.CollectTrainingSample(Text);
        Collector.CollectTrainingSample($"{{{Number}");
        Collector.Collect(new EventSchema("any", Text), """{"quantity": 0}""");
        """");
}
