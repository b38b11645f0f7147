using Lazaret.Formats.Grids;
using Lazaret.Formats.Regions;
using Lazaret.Formats.Tests.Tables;

namespace Lazaret.Formats.Tests.Grids;

public sealed class PopulationGridTests : InputTests
{
    private static readonly float[][] Rows = [[1, 2, 255], [0, 5, 6]];
    private static readonly Boundary World = new(Box.World, "world");

    [Theory]
    [InlineData("che_pd_2020_1km_ASCII_XYZ.csv")]
    [InlineData("che_pd_2020_1km.tif")]
    public void The_Swiss_grid_gives_its_check_figures(string file)
    {
        string path = Needs.Shared($"data/population/{file}");
        var bern = PopulationGrid.Read(path, new Boundary(new Box(46.9368, 7.4173, 46.9628, 7.4822), "Bern"));

        Assert.Equal((32, 81_037), (bern.Cells.Count, Math.Round(bern.People)));
        Assert.Equal(8_813_770, PopulationGrid.Read(path, World).People, tolerance: 1);
        Assert.Equal(15_019_109.8, PopulationGrid.Read(path, World, GridUnit.People).People, tolerance: 0.1);
    }

    [Theory]
    [InlineData(16, "w")]
    [InlineData(32, "w")]
    [InlineData(32, "wb")]
    [InlineData(64, "w8")]
    public void Cells_of_a_GeoTIFF_lie_at_their_centres(int bits, string mode) =>
        Assert.Equal("46.995 7.005 1, 46.995 7.015 2, 46.985 7.015 5, 46.985 7.025 6", Cells(
            Save(SampleFiles.GeoTiff(Rows, bits, mode: mode)), World));

    [Fact]
    public void Scale_and_offset_apply_after_cells_without_data_are_left_out()
    {
        const string Items = "<Item role='scale' sample='0'>0.5</Item><Item role='offset' sample='0'>-1</Item>";

        Assert.Equal("46.985 7.015 1.5, 46.985 7.025 2", Cells(Save(SampleFiles.GeoTiff(Rows, 16, gdalItems: Items)), World));
    }

    [Fact]
    public void A_band_may_state_its_unit()
    {
        string path = Save(SampleFiles.GeoTiff(Rows, gdalItems: "<Item role='unittype' sample='0'>people/km2</Item>"));

        Assert.Equal(GridUnit.PerKm2, PopulationGrid.Read(path, World).Unit);
    }

    [Fact]
    public void A_mask_hides_cells_from_inside_the_file_or_beside_it()
    {
        const string Kept = "46.995 7.015 2, 46.985 7.025 6";
        Assert.Equal(Kept, Cells(Save(SampleFiles.GeoTiff(Rows, maskRows: [0b0110_0000, 0b1010_0000])), World));

        Save(SampleFiles.GeoTiff([[0, 255, 255], [255, 0, 255]], 16), "t.bin.msk");
        Assert.Equal(Kept, Cells(Save(SampleFiles.GeoTiff(Rows)), World));

        Save(SampleFiles.GeoTiff([[255]], 16), "t.bin.msk");
        Refused(() => Cells(Folder["t.bin"], World), "t.bin.msk", "grid's size");
    }

    [Fact]
    public void A_sidecar_overrules_the_file()
    {
        string path = Save(SampleFiles.GeoTiff([[5, 255]], gdalItems: "<Item role='scale' sample='0'>7</Item>"));
        Save(
            "<PAMDataset><GeoTransform>8, 0.1, 0, 48, 0, -0.1</GeoTransform>"
            + "<PAMRasterBand band='1'><NoDataValue>5.0E+00</NoDataValue><Scale>2</Scale></PAMRasterBand></PAMDataset>",
            "t.bin.aux.xml");
        Assert.Equal("47.95 8.15 510", Cells(path, World));

        Save("<PAMDataset><PAM", "t.bin.aux.xml");
        Refused(() => Cells(path, World), "t.bin.aux.xml", "cut short");
    }

    [Fact]
    public void An_undeclared_mark_for_no_data_is_noticed()
    {
        PopulationGrid.Read(Save(SampleFiles.GeoTiff([[3, 65_535]], 16)), World, warn: Warnings.Add);

        Warned("1 cell", "-a_nodata 65535");
    }

    [Theory]
    [InlineData("geotiff-scale-mask/base.tif")]
    [InlineData("geotiff-scale-mask/scaled.tif")]
    [InlineData("geotiff-scale-mask/u16mask.tif")]
    [InlineData("geotiff-scale-mask/u16pam.tif")]
    [InlineData("misleading-messages/f64p2.tif")]
    public void One_grid_counts_the_same_however_GDAL_stored_it(string file)
    {
        var buchs = new Boundary(new Box(47.14, 9.40, 47.19, 9.50), "Buchs");

        double people = PopulationGrid.Read(Needs.Shared($"faults/readers/{file}"), buchs, GridUnit.PerKm2).People;

        // Rounding some 70 cells of 0.6 km² to whole numbers moves the sum by at most 0.3 each.
        Assert.Equal(19_425, people, tolerance: 21);
    }

    [Fact]
    public void A_tie_point_may_be_a_cell_s_centre() =>
        Assert.StartsWith("47 7 1,", Cells(Save(SampleFiles.GeoTiff(Rows, rasterType: 2)), World));

    [Theory]
    [InlineData("7.005 46.995 1\n7.015 46.995 -99999\n7.015 46.985 5\n")]
    [InlineData("Lat;Lon;che_general_2020\n46,995;7,005;1\n46,995;7,015;NA\n46,985;7,015;5\n")]
    public void Tables_of_points_read_alike(string text) =>
        Assert.Equal("46.995 7.005 1, 46.985 7.015 5", Cells(Save(text), World));

    [Fact]
    public void A_box_inside_one_cell_takes_its_share() =>
        Assert.Equal("46.982 7.012 0.2", Cells(
            Save(SampleFiles.GeoTiff(Rows)), new Boundary(new Box(46.981, 7.011, 46.983, 7.013), "box")));

    [Fact]
    public void Faults_name_their_cause()
    {
        byte[] whole = SampleFiles.GeoTiff(Rows);

        Refused(() => Cells(Save(whole[..(whole.Length / 2)]), World), "cut short");
        Refused(() => Cells(Save(SampleFiles.GeoTiff(Rows, modelType: 1)), World), "gdalwarp");
        Refused(() => Cells(Save(whole), new Boundary(new Box(7, 46.9, 7.1, 47), "box")), "swapped");
        Refused(() => Cells(Save("lat,lon,density\n47,7,100\n"), World), "do not form a grid");
    }

    private static string Cells(string path, Boundary boundary) => string.Join(
        ", ", PopulationGrid.Read(path, boundary).Cells.Select(
            cell => $"{cell.Location.Latitude:0.####} {cell.Location.Longitude:0.####} {cell.Weight:0.###}"));
}
