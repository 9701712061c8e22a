using System.Text;

namespace JsonEngine.Cli.Tests;

public sealed class LogCaseTests
{
    private const string List = "tests/JsonEngine.Cli.Tests/Cases/logs.jsonl";

    public static TheoryData<string> Names => LogCase.NamesIn(List);

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_question_about_a_log_gets_its_answer(string name)
    {
        using var question = new LogCase(List, name);
        using var process = Tool.Start(question.Arguments);
        var stop = TestContext.Current.CancellationToken;

        // As bytes, since a reader would drop a UTF-8 mark.
        using var output = new MemoryStream();
        var messages = process.StandardError.ReadToEndAsync(stop);
        await process.StandardOutput.BaseStream.CopyToAsync(output, stop);
        await process.WaitForExitAsync(stop);

        Assert.True(process.ExitCode is 0 or 2, await messages);
        question.Check(process.ExitCode == 2, Encoding.UTF8.GetString(output.ToArray()), await messages);
    }
}
