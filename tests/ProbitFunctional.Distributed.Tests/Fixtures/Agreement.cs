using System.Text.Json;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>Compares what workers give with what one process does.</summary>
internal static class Agreement
{
    /// <summary>Texts are equal. Numbers differ by 1e-6 of a standard error beside them at most, or else by 1e-6 of themselves.</summary>
    public static void Holds(JsonElement local, JsonElement found, string path = "", double unit = 0)
    {
        Assert.True(local.ValueKind == found.ValueKind, $"{path} is {found}, but {local} in one process.");
        switch (local.ValueKind)
        {
            case JsonValueKind.Object:
                unit = local.TryGetProperty("stdError", out JsonElement error) && error.ValueKind == JsonValueKind.Number ? error.GetDouble() : 0;
                Assert.Equal(local.EnumerateObject().Select(field => field.Name), found.EnumerateObject().Select(field => field.Name));
                foreach (JsonProperty field in local.EnumerateObject().Where(field => field.Name != "checksum"))
                {
                    Holds(field.Value, found.GetProperty(field.Name), $"{path}.{field.Name}", field.Name is "estimate" or "lower" or "upper" ? unit : 0);
                }

                break;
            case JsonValueKind.Array:
                Assert.True(local.GetArrayLength() == found.GetArrayLength(), $"{path} is {found}, but {local} in one process.");
                foreach ((int index, JsonElement item) in local.EnumerateArray().Index())
                {
                    Holds(item, found[index], $"{path}[{index}]");
                }

                break;
            case JsonValueKind.Number:
                double expected = local.GetDouble();
                Assert.True(Math.Abs(found.GetDouble() - expected) <= 1e-6 * (unit > 0 ? unit : Math.Max(Math.Abs(expected), 1e-6)), $"{path} is {found}, but {local} in one process.");
                break;
            default:
                Assert.Equal(local.ToString(), found.ToString());
                break;
        }
    }
}
