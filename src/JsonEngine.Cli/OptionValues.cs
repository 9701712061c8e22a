using System.CommandLine;
using System.CommandLine.Parsing;

namespace JsonEngine.Cli;

/// <summary>Checks of an option's value that name the option and what it takes, in one line.</summary>
internal static class OptionValues
{
    public static void AcceptOnly(this Option<string> option, params string[] choices)
    {
        option.HelpName = string.Join('|', choices);
        option.CustomParser = result =>
            choices.FirstOrDefault(choice => choice.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase))
            ?? Refuse<string>(result, $"one of {string.Join(", ", choices)}");
    }

    public static T? Refuse<T>(ArgumentResult result, string wanted)
    {
        result.AddError($"{((OptionResult)result.Parent!).Option.Name} takes {wanted}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}
