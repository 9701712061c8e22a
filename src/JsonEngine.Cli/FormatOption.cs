using System.CommandLine;
using System.CommandLine.Parsing;

namespace JsonEngine.Cli;

internal sealed class FormatOption : Option<ResultFormat>
{
    private const string Choices = "table|json|jsonl|csv|markdown";

    public FormatOption()
        : base("--format")
    {
        Description = "How to write the result. The default is table.";
        HelpName = Choices;
        CustomParser = Parse;
    }

    private static ResultFormat Parse(ArgumentResult result)
    {
        string word = result.Tokens[0].Value;
        return Enum.TryParse(word, ignoreCase: true, out ResultFormat format) && word.All(char.IsLetter)
            ? format
            : OptionValues.Refuse<ResultFormat>(result, $"one of {Choices.Replace("|", ", ", StringComparison.Ordinal)}");
    }
}
