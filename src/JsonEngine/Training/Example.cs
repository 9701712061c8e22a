using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace JsonEngine.Training;

/// <summary>What one line of a training set says, whatever its shape.</summary>
/// <param name="Prompt">The user's message.</param>
/// <param name="Answer">The answer to learn.</param>
/// <param name="Rejected">In a preference pair, the answer that lost.</param>
/// <param name="Tier">Null below every threshold.</param>
internal sealed record Example(string Prompt, string Answer, string? Rejected, TrainingTier? Tier)
{
    /// <summary>For a recorded conversation, its messages, of which prompt and answer are only the gist.</summary>
    public IReadOnlyList<ChatLine>? Messages { get; init; }

    /// <summary>Whether there is nothing to learn. A blank answer that lost is a true example of what not to do.</summary>
    public bool IsBlank => string.IsNullOrWhiteSpace(Answer);

    public string[] Texts => Rejected is null ? [Prompt, Answer] : [Prompt, Answer, Rejected];

    /// <summary>
    /// A place in 0..1 that depends on the prompt alone. Changing it would move prompts between users' training and validation sets.
    /// </summary>
    public double SplitPosition => Math.ScaleB(XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(Prompt)) >> 11, -53);

    /// <summary>Stands for the texts, so that finding repeats needs 16 bytes a line.</summary>
    public UInt128 Fingerprint()
    {
        var hash = new XxHash128();
        Append(hash, Messages?.SelectMany(message => message.Texts) ?? Texts);
        return hash.GetCurrentHashAsUInt128();
    }

    public static void Append(XxHash128 hash, IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            hash.Append(BitConverter.GetBytes(text.Length));
            hash.Append(MemoryMarshal.AsBytes(text.AsSpan()));
        }
    }
}
