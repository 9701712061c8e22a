using System.Buffers;
using System.Text.Json;
using JsonEngine.Conversations;

namespace JsonEngine.Training;

/// <summary>Writes examples to a stream as JSON lines of one shape.</summary>
internal sealed class ExampleWriter(Stream output, DatasetShape shape)
{
    private readonly ArrayBufferWriter<byte> _pending = new();

    public long Lines { get; private set; }

    public void Add(Example example)
    {
        using (var json = new Utf8JsonWriter(_pending, LooseJson.Readable))
        {
            json.WriteStartObject();
            WriteProperties(json, example);
            json.WriteEndObject();
        }

        _pending.Write("\n"u8);
        Lines++;
    }

    public async Task FlushAsync(CancellationToken cancellation)
    {
        await output.WriteAsync(_pending.WrittenMemory, cancellation).ConfigureAwait(false);
        await output.FlushAsync(cancellation).ConfigureAwait(false);
        _pending.ResetWrittenCount();
    }

    private static void WriteMessages(Utf8JsonWriter json, string name, params ReadOnlySpan<(string Role, string? Content)> messages)
    {
        json.WriteStartArray(name);
        foreach (var (role, content) in messages)
        {
            json.WriteStartObject();
            json.WriteString("role", role);
            json.WriteString("content", content);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteProperties(Utf8JsonWriter json, Example example)
    {
        switch (shape)
        {
            case DatasetShape.Chat when example.Messages is { } messages:
                json.WriteStartArray("messages");
                foreach (var message in messages)
                {
                    message.WriteTo(json);
                }

                json.WriteEndArray();
                break;
            case DatasetShape.Chat:
                WriteMessages(json, "messages", ("user", example.Prompt), ("assistant", example.Answer));
                break;
            case DatasetShape.PromptCompletion:
                json.WriteString("prompt", example.Prompt);
                json.WriteString("completion", example.Answer);
                break;
            case DatasetShape.Preference:
                json.WriteString("prompt", example.Prompt);
                json.WriteString("chosen", example.Answer);
                json.WriteString("rejected", example.Rejected);
                break;
            default:
                json.WriteStartObject("input");
                WriteMessages(json, "messages", ("user", example.Prompt));
                json.WriteEndObject();
                WriteMessages(json, "preferred_output", ("assistant", example.Answer));
                WriteMessages(json, "non_preferred_output", ("assistant", example.Rejected));
                break;
        }
    }
}
