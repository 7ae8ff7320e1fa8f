using System.Text.Json.Nodes;
using SmurfGen.Core.Targets;

namespace SmurfGen.Tool.Output;

/// <summary>A count of each kind of thing that a device has, for scripts.</summary>
internal static class ResourceJson
{
    public static JsonObject Of(Device device, double size, int flipFlops, int memories, int multipliers)
    {
        var resources = new JsonObject { [device.SizeName] = size, ["flipFlops"] = flipFlops };
        if (device.Memory is not null)
        {
            resources["memories"] = memories;
        }

        if (device.Multiplier is not null)
        {
            resources["multipliers"] = multipliers;
        }

        return resources;
    }
}
