namespace JsonEngine;

/// <summary>The form of each line of a training set.</summary>
public enum DatasetShape
{
    /// <summary><c>{"messages":[user, assistant]}</c></summary>
    Chat,

    /// <summary><c>{"prompt","completion"}</c></summary>
    PromptCompletion,

    /// <summary><c>{"prompt","chosen","rejected"}</c>, one line for each beaten candidate of a comparison and none for a tie.</summary>
    Preference,

    /// <summary>
    /// The same pairs as <c>{"input":{"messages":[user]},"preferred_output":[assistant],"non_preferred_output":[assistant]}</c>.
    /// </summary>
    OpenAIPreference,
}
