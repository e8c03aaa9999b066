//! Generated yards are valid input, of the shape that was asked for.

use itertools::iproduct;
use tmp_planner::{BlockOrder, Input, Site, Source, YardKind, YardShape, generate_yard, read_yard};

fn site(shape: &YardShape, seed: u64) -> Site {
    let files = generate_yard(shape, seed).unwrap();
    let yard = read_yard(Source::bytes("yard.toml", files.yard)).unwrap();
    let input = Input::default().for_yard(&yard);
    let inbound = files.inbound.map(|text| Source::bytes("inbound.csv", text));
    let loaded = match files.standing {
        Some(text) => input.load_with_inventory(Source::bytes("standing.csv", text), inbound),
        None => input.load(inbound),
    };
    Site::new(loaded.one("gen").unwrap(), &yard).unwrap()
}

#[test]
fn every_shape_makes_a_site_with_its_cars_and_trains() {
    let starts = [(YardKind::Hump, 0), (YardKind::Hump, 40), (YardKind::Flat, 100)];
    let orders = [BlockOrder::Free, BlockOrder::Ends, BlockOrder::Full];
    let fills = [None, Some(10), Some(100)];
    let shapes = iproduct!(starts, orders, fills, [false, true], [1, 2], [0, 3], [5, 50]);
    for (seed, ((kind, standing), order, fill, lengths, trains, staying, cars)) in (0..).zip(shapes)
    {
        let mut shape = YardShape::new(kind, cars, 5, 6);
        (shape.standing, shape.block_order, shape.fill) = (standing, order, fill);
        (shape.lengths, shape.staying) = (lengths, staying);
        (shape.trains, shape.train_tracks) = (trains, trains);
        let site = site(&shape, seed);
        let instance = site.instance();
        let train = instance.train();
        let stand = train.iter().filter(|&(car, _)| instance.origin_of(car).is_some()).count();
        let sizes = (train.cars(), train.destinations(), stand, instance.formations().len());
        assert_eq!(sizes, (cars, 5, cars * standing / 100, trains), "{shape:?}");
    }
}

#[test]
fn the_cars_take_the_share_of_the_room_that_is_asked_for() {
    for (fill, trains) in iproduct!([10, 50, 90], [1, 4]) {
        let mut shape = YardShape::new(YardKind::Hump, 900, 12, 7);
        (shape.fill, shape.trains) = (Some(fill), trains);
        let yard = generate_yard(&shape, 1).unwrap().yard;
        let yard = read_yard(Source::bytes("yard.toml", yard)).unwrap();
        let room: usize = yard.tracks().iter().map(|track| track.capacity.unwrap()).sum();
        let wanted = 100 * shape.cars / fill;
        assert!((wanted..wanted + shape.tracks).contains(&room), "{room} for {shape:?}");
    }
}
