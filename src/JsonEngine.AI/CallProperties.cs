using System.Text.Json;
using JsonEngine.Tracing;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>How labels and ids travel in the additional properties of options and responses: as text, which any cache can store.</summary>
internal static class CallProperties
{
    private const string CallIdKey = "jsonengine.call_id";
    private const string TaskKey = "jsonengine.task_id";
    private const string UserKey = "jsonengine.user_id";
    private const string SessionKey = "jsonengine.session_id";
    private const string TagsKey = "jsonengine.tags";

    private static readonly string[] LabelKeys = [TaskKey, UserKey, SessionKey, TagsKey];

    public static string? CallIdIn(AdditionalPropertiesDictionary? properties) => properties?.GetValueOrDefault(CallIdKey)?.ToString();

    public static AdditionalPropertiesDictionary WithCallId(AdditionalPropertiesDictionary? properties, string id)
    {
        // An adapter may share one dictionary among its responses.
        properties = properties?.Clone() ?? [];
        properties[CallIdKey] = id;
        return properties;
    }

    public static CallLabels? LabelsIn(AdditionalPropertiesDictionary? properties) =>
        properties is null || !Array.Exists(LabelKeys, properties.ContainsKey) ? null : new()
        {
            TaskId = properties.GetValueOrDefault(TaskKey)?.ToString(),
            UserId = properties.GetValueOrDefault(UserKey)?.ToString(),
            SessionId = properties.GetValueOrDefault(SessionKey)?.ToString(),
            Tags = properties.GetValueOrDefault(TagsKey) is JsonElement { ValueKind: JsonValueKind.Array } tags
                ? [.. tags.EnumerateArray().Select(tag => tag.ToString())]
                : null,
        };

    public static AdditionalPropertiesDictionary WithLabels(AdditionalPropertiesDictionary? properties, CallLabels labels)
    {
        labels = labels.Within(LabelsIn(properties));
        object?[] values = [labels.TaskId, labels.UserId, labels.SessionId, labels.Tags is { } tags ? CallContent.OfList(tags) : null];
        properties ??= [];
        foreach (var (key, value) in LabelKeys.Zip(values).Where(label => label.Second is not null))
        {
            properties[key] = value;
        }

        return properties;
    }

    /// <summary>Some adapters send the provider whatever they find there, and a cache makes it part of its key.</summary>
    public static AdditionalPropertiesDictionary? WithoutLabels(AdditionalPropertiesDictionary? properties) =>
        properties?.Where(entry => !LabelKeys.Contains(entry.Key)).ToList() is { Count: > 0 } others ? new(others) : null;
}
