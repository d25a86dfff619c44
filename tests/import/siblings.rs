//! Other files of the kinds in ordinary/, and files that only look like them.

use crate::command::{assert_refused, plain, text, track, written};

type Row = fn(usize, f64, f64, f64) -> String;

#[track_caller]
fn assert_all_give_the_track(files: &[(&str, Row)]) {
    let expected = plain(|_| true);
    for (header, row) in files {
        println!("{header}");
        text("", written(header, row)).assert_track(&expected);
    }
}

fn ddmm(angle: f64) -> f64 {
    100.0 * angle.abs().trunc() + 60.0 * angle.abs().fract()
}

/// Degrees, minutes and seconds, each before its mark.
fn dms(angle: f64, marks: [&str; 3]) -> String {
    let thousandths = (3_600_000.0 * angle.abs()).round() as u64;
    let degrees = thousandths / 3_600_000;
    let minutes = thousandths / 60_000 % 60;
    let seconds = thousandths % 60_000;
    format!("{degrees}{}{minutes:02}{}{:06.3}{}", marks[0], marks[1], seconds as f64 / 1e3, marks[2])
}

#[test]
fn rows_of_units() {
    let row: Row = |n, lat, lon, v| format!("2024-05-01 10:{n:02},{lat},{lon},{v}");
    assert_all_give_the_track(&[
        ("time,lat,lon,co2\nUTC,degN,degE,ppm", row),
        ("time,lat,lon,co2\n[-],[deg north],[deg east],[ppm]", row),
        ("time,latitude,longitude,salinity\nUTC,degrees_north,degrees_east,1e-3", row),
        ("time,phi,lambda,o2\nUTC,degrees_north,degrees_east,umol/kg", row),
        ("#time,LAT,LON,WTMP\n#utc,deg,deg,degC", row),
        ("TOA5,Site,CR1000,1234\nTIMESTAMP,Lat,Lon,AirTC\nTS,degrees,degrees,Deg C\n,Smp,Smp,Avg", row),
        ("time,latitude (degrees_north),longitude (degrees_east),chl (mg m-3)", row),
    ]);
}

#[test]
fn columns_that_are_not_the_value() {
    assert_all_give_the_track(&[
        ("lat,lon,seq,pm25", |n, lat, lon, v| format!("{lat},{lon},{},{v}", 3 * n)),
        ("lat,lon,k,pm25", |n, lat, lon, v| format!("{lat},{lon},{},{v}", 500 + n)),
        ("lat,lon,q,pm25", |n, lat, lon, v| format!("{lat},{lon},{},{v}", 81_000_000 + 200_000 * n + 97 * (n % 3))),
        ("lat,lon,rx,pm25", |n, lat, lon, v| format!("{lat},{lon},{}123456,{v}", 1_714_557_600_000 + 7 * n * n)),
        ("lat,lon,gain,pm25", |_, lat, lon, v| format!("{lat},{lon},4,{v}")),
        ("lat,lon,sample_id,hdop,num_sats,pm25", |n, lat, lon, v| {
            format!("{lat},{lon},{},0.{n},{},{v}", n * n, 9 + n % 3)
        }),
        ("millis,lat,lon,alt,heading,pm25", |n, lat, lon, v| format!("{},{lat},{lon},{},{},{v}", n * n, n % 5, n % 7)),
        ("time,lat,lon,depth,water_temp", |n, lat, lon, v| format!("{n},{lat},{lon},{},{v}", n % 5)),
        ("lat,lon,travel_time", |_, lat, lon, v| format!("{lat},{lon},{v}")),
        ("lat,lon,air_quality", |_, lat, lon, v| format!("{lat},{lon},{v}")),
    ]);
    let counted = written("time,lat,lon,seq,fix,depth", |n, lat, lon, _| format!("{n},{lat},{lon},{n},3,1.0"));
    assert_eq!(text("", counted).noted("no values").scenario["agents"][0]["path"]["kind"], "track");
}

#[test]
fn names_for_stations() {
    for name in ["site", "Station ID", "stn", "WMO", "station_code", "buoy_number", "mooring"] {
        let file =
            written(&format!("day,{name},x,y,no2"), |n, _, _, v| format!("{},{},{},0,{v}", n / 3, 701 + n % 3, n % 3));
        assert_eq!(text("", file).names(), ["701", "702", "703"], "{name}");
    }
    let crowd: String =
        (0..600).map(|n| format!("s{},{},{},{},{}\n", n % 300, n / 300, n % 20, n % 300 / 20, n % 7)).collect();
    text("", format!("station,time,x,y,no2\n{crowd}")).noted("too many for agents");
}

#[test]
fn times_in_parts_sort_the_rows() {
    type Row = fn(usize) -> String;
    let files: [(&str, Row); 10] = [
        ("Year,Month,Day", |n| format!("{},{},28", 2023 + (n + 6) / 12, (n + 6) % 12 + 1)),
        ("YY,MM,DD,hh,mm", |n| format!("24,05,01,{},{}", 9 + n / 4, n % 4 * 15)),
        ("year,doy,hour", |n| format!("2024,{},{}", 59 + n / 4, n % 4 * 6)),
        ("year,month", |n| format!("{},{}", 2020 + n / 3, ["Apr", "Aug", "Dec"][n % 3])),
        ("date,hour", |n| format!("2024-05-0{},{}", 1 + n / 4, n % 4 * 6)),
        ("date,note,time", |n| format!("2024-05-0{},ok,{}:00", 1 + n / 4, n % 4 * 6)),
        ("date,time", |n| format!("2024050{},{:04}", 1 + n / 4, n % 4 * 600 + 30)),
        ("stamp.secs,stamp.nsecs", |n| format!("{},{}", 17 + n / 4, n % 4 * 250_000_000)),
        ("sec,usec", |n| format!("{},{}", 1_714_557_600 + n / 4, n % 4 * 250_000)),
        ("date", |n| format!("24-{:02}-{:02}", 3 + n / 6, 25 + n % 6)),
    ];
    let track = track();
    let expected = plain(|_| true);
    for (header, time) in files {
        let rows = (0..12)
            .map(|row| row * 5 % 12)
            .map(|n| format!("{},{},{},{}\n", time(n), track[n][0], track[n][1], track[n][2]));
        println!("{header}");
        text("", format!("{header},lat,lon,no2\n{}", rows.collect::<String>())).assert_track(&expected);
    }
}

#[test]
fn offsets_outrank_zone_names_and_short_years_are_explained() {
    for zone in ["+0530 IST", "GMT+0530 (India Standard Time)", "+05:30[Asia/Kolkata]", "IST +0530"] {
        let file =
            format!("time,x,y,v\n2024-03-31 06:00Z,0,0,1\n2024-03-31 11:40 {zone},1,0,2\n2024-03-31 06:20Z,1,1,3\n");
        assert_eq!(text("", file).values(), [[1.0, 2.0, 3.0]], "{zone}");
    }
    let dated = |dates: [&str; 2]| format!("date,x,y,v\n{},0,0,1\n{},1,0,2\n", dates[0], dates[1]);
    text("", dated(["24-03-31", "24-04-01"]))
        .noted("year, month, day, which is 2024-03-31")
        .noted("--year-first=false");
    text("", dated(["31-03-24", "01-04-24"])).noted("day, month, year, which is 2024-03-31");
    assert_eq!(text("--year-first=false", dated(["24-03-31", "24-04-01"])).values(), [[2.0, 1.0]]);
}

#[test]
fn scaled_and_packed_coordinates() {
    assert_all_give_the_track(&[
        ("latitudeE7,longitudeE7,v", |_, lat, lon, v| format!("{:.0},{:.0},{v}", lat * 1e7, lon * 1e7)),
        ("lat,lon,v", |_, lat, lon, v| format!("{:.0},{:.0},{v}", lat * 1e6, lon * 1e6)),
        ("position_lat,position_long,v", |_, lat, lon, v| {
            format!("{:.0},{:.0},{v}", lat * 2f64.powi(31) / 180.0, lon * 2f64.powi(31) / 180.0)
        }),
        ("lat,lon,v", |_, lat, lon, v| format!("{:.4},-{:.4},{v}", ddmm(lat), ddmm(lon))),
        ("lat,ns,lon,ew,v", |_, lat, lon, v| format!("{:.4},N,{:.4},W,{v}", ddmm(lat), ddmm(lon))),
        ("", |_, lat, lon, v| format!("{:.4},N,{:.4},W,{v}", ddmm(lat), ddmm(lon))),
        ("lat,lon,v,lon_ref,lat_ref", |_, lat, lon, v| format!("{lat},{},{v},West,North", -lon)),
        ("lat,lon,v", |_, lat, lon, v| format!("{:.9},{:.9},{v}", lat.to_radians(), lon.to_radians())),
        ("lat,lon,v\nrad,rad,K", |_, lat, lon, v| format!("{},{},{v}", lat.to_radians(), lon.to_radians())),
        ("Lat (°N),Lon (°W),v", |_, lat, lon, v| format!("{lat},{},{v}", -lon)),
        ("lat_deg,lat_min,lon_deg,lon_min,v", |_, lat, lon, v| {
            format!("47,{:.4},-122,{:.4},{v}", ddmm(lat) - 4700.0, ddmm(lon) - 12200.0)
        }),
        ("lat,lon,v,wind_dir", |_, lat, lon, v| format!("{lat},{lon},{v},S")),
    ]);
    let metres =
        text("", "lon,lat,v\n552000,5272000,1\n552040,5272000,2\n552000,5272045,4\n").noted("used as they stand");
    assert_eq!(metres.logs()[0][1], [552_040.0, 5_272_000.0, 2.0]);
}

#[test]
fn sexagesimal_coordinates() {
    assert_all_give_the_track(&[
        ("lat,lon,v", |_, lat, lon, v| format!("{}N,{}W,{v}", dms(lat, ["°", "'", "\""]), dms(lon, ["°", "'", "\""]))),
        ("lat,lon,v", |_, lat, lon, v| format!("{}N,{}W,{v}", dms(lat, ["d", "m", "s"]), dms(lon, ["d", "m", "s"]))),
        ("lat,lon,v", |_, lat, lon, v| format!("N {},W {},{v}", dms(lat, [" ", " ", ""]), dms(lon, [" ", " ", ""]))),
        ("lat,lon,v", |_, lat, lon, v| format!("{},-{},{v}", dms(lat, [":", ":", ""]), dms(lon, [":", ":", ""]))),
        ("lat,lon,v", |_, lat, lon, v| format!("{},-{},{v}", dms(lat, [" ", " ", ""]), dms(lon, [" ", " ", ""]))),
        ("lat;lon;v", |_, lat, lon, v| {
            format!("{}N;{}W;{v}", dms(lat, ["-", "-", ""]), dms(lon, ["-", "-", ""])).replace('.', ",")
        }),
        ("lat,lon,v", |_, lat, lon, v| format!("{}N,{}W,{v}", dms(lat, [""; 3]), dms(lon, [""; 3]))),
        ("a,b,v", |_, lat, lon, v| format!("N47 {:.4},W122 {:.4},{v}", ddmm(lat) - 4700.0, ddmm(lon) - 12200.0)),
    ]);
}

#[test]
fn positions_in_one_cell() {
    assert_all_give_the_track(&[
        ("location,v", |_, lat, lon, v| format!("\"{lat:.5}, {lon:.5}\",{v}")),
        ("where,v", |_, lat, lon, v| format!("\"({lat}, {lon})\",{v}")),
        ("coordinates,v", |_, lat, lon, v| format!("\"[{lon},{lat}]\",{v}")),
        ("v;geom", |_, lat, lon, v| format!("{v};\"SRID=4326;POINT Z ({lon} {lat} 3)\"")),
        ("geometry,v", |_, lat, lon, v| format!("POINT ({lon} {lat}),{v}")),
        ("v,geometry", |_, lat, lon, v| format!("{v},POINT({lon} {lat})")),
        ("gps,v", |_, lat, lon, v| format!("{lat:.6} {lon:.6} 12.0 4.5,{v}")),
        ("pos,v", |_, lat, lon, v| format!("{lat}N {}W,{v}", -lon)),
        (".geo,v", |_, lat, lon, v| {
            format!("\"{{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[{lon},{lat}]}}\",{v}")
        }),
    ]);
    let unclear = "gps,v\n47.6 8.5,1\n47.7 8.5,2\n47.6 8.6,4\n";
    assert_eq!(text("", unclear).noted("add --x 4 --y 3").scenario["projection"]["centre"][1], 47.63);
    assert_eq!(text("--x 4 --y 3", unclear).scenario["projection"]["centre"][0], 47.63);
    assert_eq!(text("", "wkt,v\nPOINT (0 0),1\nPOINT (9 0),2\nPOINT (0 7),4\n").logs()[0][1], [9.0, 0.0, 2.0]);
}

#[test]
fn bad_rows_are_dropped_and_counted() {
    let expected = plain(|n| n != 4);
    let values = ["99999", "999", "-99.9", "-9999.0", "9999.9", "65535", "-127", "9.96921e36", "-3.4e38"];
    let values = values.map(|code| format!("47.6,-122.3,{code}"));
    let places = ["91,181,15", "0,0,15", "-999,-999,15", "99999,99999,15", "47.6,-9999,15", "#47.6,-122.3,15"];
    for bad in values.iter().map(String::as_str).chain(places) {
        let file =
            written("lat,lon,temp", |n, lat, lon, v| if n == 4 { bad.into() } else { format!("{lat},{lon},{v}") });
        text("", file).noted("Skipped 1 row").noted("at row 6").assert_track(&expected);
    }
    assert_refused("-", written("lon,lat,temp", |_, lat, lon, v| format!("{lat},{lon},{v}")), "swapped");
}

#[test]
fn codes_and_zeros_that_fit_the_data_are_kept() {
    for (code, offset, scale) in
        [(999.0, 990.0, 1.0), (-99.9, -20.0, -5.0), (99_999.0, 101_000.0, 20.0), (99.9, 80.0, 1.0)]
    {
        let file = written("x,y,v", |n, _, _, v| {
            format!("{},{},{}", n % 4, n / 4, if n == 4 { code } else { offset + scale * v })
        });
        assert_eq!(text("", file).values()[0][4], code);
    }
    let ocean = written("lat,lon,v", |n, _, _, v| format!("{},{},{v}", n / 4 * 5, n % 4 * 5));
    assert_eq!(text("", ocean).values(), plain(|_| true).values());
}

#[test]
fn units_lists_and_names_in_cells() {
    for unit in [" W", "W", " N", " S", " kW", " °C", "°", " m/s", " dBm", " µg/m³", " widgets"] {
        let file = format!("x,y,reading\n0,0,12.5{unit}\n1,0,14.0{unit}\n0,1,9.5{unit}\n");
        assert_eq!(text("", file).values(), [[12.5, 14.0, 9.5]], "{unit}");
    }
    assert_eq!(text("", "x,y,p\n0,0,12 W\n1,0,14 W\n0,1,1.5 kW\n").noted("`1.5 kW`").values(), [[12.0, 14.0]]);
    for (header, list) in [("x,y,value,cov\n", "[0.11 0.12 0.13 0.14]"), ("", "\"a 10.25 20.25 30.25 b\"")] {
        assert_eq!(text("", format!("{header}0,0,1,{list}\n1,0,2,{list}\n0,1,4,{list}\n")).values(), [[1.0, 2.0, 4.0]]);
    }
    assert_eq!(text("", "robot,x,y,v\n#1,0,0,5\n#2,4,4,6\n#1,1,0,7\n#2,4,3,8\n").names(), ["#1", "#2"]);
    let struck =
        text("", "robot,x,y,v\n#A,9,9,9\nA,0,0,5\n# a pause\nA,1,0,7\n").noted("Skipped 2 rows marked as a comment");
    assert_eq!(struck.values(), [[5.0, 7.0]]);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (file, name) in [
        (&b"<?xml version=\"1.0\"?>\n<kml><Placemark/></kml>"[..], "KML"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"$GPGGA,123519,4807.038,N,01131.000,E,1\n$GPRMC,123519,A,4807.038,N\n", "NMEA"),
        (b"site,wind\nCork,5.5\nBray,6.7\n", "Row 3 is `Bray,6.7`"),
    ] {
        assert_refused("-", file, name);
    }
}
