using System.CommandLine;

namespace JsonEngine.Cli;

internal sealed class FormatOption : Option<ResultFormat>
{
    /// <param name="offersRaw">For a command whose rows can be lines of its input.</param>
    public FormatOption(bool offersRaw = false)
        : base("--format")
    {
        string[] choices = ["table", "json", "jsonl", "csv", "markdown", .. offersRaw ? (string[])["raw"] : []];
        Description = "How to write the result. The default is table.";
        HelpName = string.Join('|', choices);
        CustomParser = result => choices.Contains(result.Tokens[0].Value, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<ResultFormat>(result.Tokens[0].Value, ignoreCase: true)
            : OptionValues.Refuse<ResultFormat>(result, $"one of {string.Join(", ", choices)}");
    }
}
